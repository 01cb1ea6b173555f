time: {end: 3 ms}
mesh:
  shape: {slab: {extent: [4 mm, 2 mm, 2 mm], cells: hexahedra}}
  size: 2 mm
  fine: {size: 1 mm}
electrophysiology:
  initial_state: published
  tissue: {conductivity: [0.2 S/m, 0.1 S/m, 0.1 S/m]}
  stimuli:
    - box: {from: [0.5 mm, 0.5 mm, 0.5 mm], to: [2.2 mm, 2.2 mm, 2.2 mm]}
activation: {}
mechanics:
  supports:
    x_min: {fixed: [x, y, z]}
  probes: {end: [4 mm, 2 mm, 2 mm]}
fields: {every: 3 ms}
