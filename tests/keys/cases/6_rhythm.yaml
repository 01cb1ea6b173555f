time: {end: 200 ms, step: 10 ms}
mesh:
  shape: {ventricle: {cells: hexahedra, layers: 1}}
  size: 30 mm
electrophysiology:
  step: 0.1 ms
  initial_state: published
  ventricles:
    conductivity: [20 S/m, 10 S/m, 10 S/m]
    fast_layer: {conductivity: [30 S/m, 30 S/m, 30 S/m]}
fields: {every: 200 ms}
