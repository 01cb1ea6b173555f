# Problem 1 of Land et al., Proc. R. Soc. A 471:20150641, 2015: a beam bent by a pressure from below.
title: Land 2015, problem 1
time: {end: 0 s}

mesh:
  shape:
    slab: {extent: [10 mm, 1 mm, 1 mm], cells: hexahedra}
  size: 0.2 mm
  degree: 2

mechanics:
  materials:
    tissue:
      guccione: {c: 2 kPa, b_f: 8, b_t: 2, b_fs: 4}
      bulk_modulus: 5 MPa
      pointwise_bulk_modulus: 20 kPa
  supports:
    x_min: {fixed: [x, y, z]}
  pressures:
    z_min: {value: 0.004 kPa}
  probes:
    tip: [10 mm, 0.5 mm, 1 mm]
