# Problem 2 of Land et al., Proc. R. Soc. A 471:20150641, 2015: an isotropic ventricle is inflated.
title: Land 2015, problem 2
time: {end: 0 s}

mesh:
  shape:
    ventricle:
      endocardium: {short_semi_axis: 7 mm, long_semi_axis: 17 mm, base_height: 5 mm}
      epicardium: {short_semi_axis: 10 mm, long_semi_axis: 20 mm, base_height: 5 mm}
      cells: hexahedra
      layers: 3
  size: 1.6 mm
  degree: 2

mechanics:
  materials:
    LV:
      guccione: {c: 10 kPa, b_f: 1, b_t: 1, b_fs: 1}
      bulk_modulus: 20 MPa
      pointwise_bulk_modulus: 1 MPa
  supports:
    base: {fixed: [x, y, z]}
  pressures:
    LV: {value: 10 kPa}
  probes:
    endocardial_apex: [0 mm, 0 mm, -17 mm]
    epicardial_apex: [0 mm, 0 mm, -20 mm]
