# A very coarse ventricle from a file, for scripts/verify placement, which gives mesh.file and mesh.unit.
title: A ventricle in any unit, position and format
time: {period: 0.8 s, step: 2 ms}

mesh:
  labels:
    regions: {LV: 1}
    surfaces: {base: 4}
  fine: {size: 7 mm}

electrophysiology:
  step: 0.1 ms
  # High enough for a wave to cross such cells.
  ventricles:
    conductivity: [2 S/m, 1.5 S/m, 1.5 S/m]
    fast_layer: {conductivity: [4 S/m, 4 S/m, 4 S/m]}

activation: {}

mechanics:
  supports:
    pericardium:
      normal_stiffness: 0.2 kPa/mm
      normal_damping: 5 kPa s/m
      tangential_stiffness: 0.02 kPa/mm
      tangential_damping: 0.5 kPa s/m

circulation: {}
