time: {end: 3 ms}
mesh:
  shape: {slab: {extent: [4 mm, 2 mm, 2 mm], cells: hexahedra}}
  size: 2 mm
fibres: {fibre_formula: "1, 0.4, 0.2"}
mechanics:
  supports:
    x_min: {fixed: [x, y, z]}
    x_max: {normal_stiffness: 2 kPa/mm}
  pressures: {y_max: {value: 0.1 kPa}}
  tension: {formula: 1 + 500 * t, unit: kPa}
  probes: {end: [4 mm, 2 mm, 2 mm]}
