time: {end: 200 ms, step: 10 ms}
mesh:
  shape: {ventricle: {cells: hexahedra, layers: 4}}
  size: 30 mm
electrophysiology:
  step: 0.1 ms
  initial_state: published
  ventricles:
    conductivity: [20 S/m, 10 S/m, 10 S/m]
    fast_layer: {conductivity: [30 S/m, 30 S/m, 30 S/m]}
regions:
  middle:
    where: {transmural: {from: 0.3, to: 0.7}}
    conductivity_factor: 0.5
fields: {every: 200 ms}
