# One ventricle in 3D. The circulation supplies the other three chambers.
title: Left ventricle
time: {period: 0.8 s, beats: 6, step: 1 ms}

mesh:
  shape: {ventricle: {}}
  size: 4 mm
  fine: {size: 1.6 mm}

electrophysiology:
  step: 0.05 ms

activation: {}

mechanics:
  unloading: {}
  supports:
    pericardium:
      normal_stiffness: 0.2 kPa/mm
      normal_damping: 5 kPa s/m
      tangential_stiffness: 0.02 kPa/mm
      tangential_damping: 0.5 kPa s/m

circulation: {}

fields: {every: 10 ms, last_beats: 1}
