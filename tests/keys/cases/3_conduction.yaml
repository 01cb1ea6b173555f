time: {period: 0.1 s, end: 102 ms, step: 2 ms}
mesh:
  shape: {slab: {extent: [1.5 mm, 0.5 mm, 0.5 mm]}}
  size: 0.5 mm
electrophysiology:
  step: 0.1 ms
  initial_state: published
  tissue: {conductivity: [0.2 S/m, 0.1 S/m, 0.1 S/m]}
  stimuli:
    - {centre: [0.4 mm, 0.2 mm, 0.2 mm], radius: 0.8 mm}
  probes: {end: [1.4 mm, 0.2 mm, 0.2 mm]}
fields: {every: 20 ms, last_beats: 1}
