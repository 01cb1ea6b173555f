# Each archive beside this file is its run, as stored with that version of the formats. They never change.
time: {end: 40 ms}
mesh:
  shape: {ventricle: {cells: hexahedra, layers: 1}}
  size: 30 mm
  fine: {size: 15 mm}
electrophysiology:
  initial_state: published
  ventricles: {conductivity: [20 S/m, 10 S/m, 10 S/m]}
  stimuli: [{landmark: lv_apex}]
activation: {}
mechanics:
  unloading:
    pressures: {LV: 2 mmHg}
  initial_pressures: {LV: 1 mmHg}
  supports:
    base: {fixed: [x, y, z]}
circulation: {}
fields: {every: 40 ms}
transfer:
  calcium: {neighbors: 8, alpha: 5, curvature_threshold: 0.02}
  deformation: &wide {alpha: 3, curvature_threshold: 0.02}
  displacement: *wide
