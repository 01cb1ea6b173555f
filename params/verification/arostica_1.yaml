# Step 1 of Arostica et al., Comput. Methods Appl. Mech. Eng. 435:117485, 2025: a beating ventricle.
# It runs on the benchmark's own mesh, with faces labelled 1 (endocardium), 2 (epicardium) and 3 (base):
#   heart_em arostica_1.yaml --set mesh.file=ellipsoid.node
title: Arostica 2025, step 1
time: {end: 1 s, period: 1 s, step: 1 ms}

mesh:
  unit: mm
  degree: 2
  labels:
    regions: {LV: 0}
    surfaces: {LV: 1, pericardium: 2, base: 3}

fibres:
  fibre_formula: >-
    a = 0.025 + 0.010 * transmural, b = 0.090 + 0.007 * transmural, helix = (2 * transmural - 1) * pi/3,
    mu = atan2(sqrt(y^2 + z^2) / a, x / b), theta = atan2(z, y),
    along = sin(helix) / sqrt((b * sin(mu))^2 + (a * cos(mu))^2),
    -along * b * sin(mu),
    along * a * cos(mu) * cos(theta) - cos(helix) * sin(theta),
    along * a * cos(mu) * sin(theta) + cos(helix) * cos(theta)
  # Here the sheet direction lies in the plane of the wall.
  sheet_formula: >-
    a = 0.025 + 0.010 * transmural, b = 0.090 + 0.007 * transmural, helix = (2 * transmural - 1) * pi/3,
    mu = atan2(sqrt(y^2 + z^2) / a, x / b), theta = atan2(z, y),
    along = cos(helix) / sqrt((b * sin(mu))^2 + (a * cos(mu))^2),
    -along * b * sin(mu),
    along * a * cos(mu) * cos(theta) + sin(helix) * sin(theta),
    along * a * cos(mu) * sin(theta) - sin(helix) * cos(theta)

mechanics:
  time_scheme: bdf2
  materials:
    LV:
      holzapfel_ogden: {}
      bulk_modulus: 1 MPa
      pointwise_bulk_modulus: none
      viscosity: 100 Pa s
  supports:
    pericardium: {normal_stiffness: 1e8 Pa/m, normal_damping: 5e3 Pa s/m}
    base:
      normal_stiffness: 1e5 Pa/m
      normal_damping: 5e3 Pa s/m
      tangential_stiffness: 1e5 Pa/m
      tangential_damping: 5e3 Pa s/m
  pressures:
    LV: {table: arostica_loads.csv, column: pressure, unit: Pa}
  tension: {table: arostica_loads.csv, column: tension, unit: Pa, measure: second_piola}
  probes:
    p0: [25 mm, 30 mm, 0 mm]
    p1: [0 mm, 30 mm, 0 mm]
