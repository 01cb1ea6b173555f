# Six beats of the built-in four-chamber heart. docs/parameters.md lists every key.
title: Whole heart
time: {period: 0.8 s, beats: 6, step: 1 ms}

mesh:
  shape: {heart: {}}
  size: 5 mm
  fine: {size: 1.6 mm}

electrophysiology:
  step: 0.05 ms

activation: {}

mechanics:
  unloading: {}
  supports:
    rings: {fixed: [x, y, z]}
    pericardium: {normal_stiffness: 0.2 kPa/mm, normal_damping: 2 kPa s/m}
    adipose: {normal_stiffness: 0.2 kPa/m, normal_damping: 2 Pa s/m}

circulation: {}

fields: {every: 10 ms, last_beats: 1}
