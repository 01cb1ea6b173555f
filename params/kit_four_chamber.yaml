# The four-chamber heart of Gerach, Schuler, Wachter and Loewe (KIT), doi:10.3390/math9111247. Its mesh is in
# examples/JPhys/tetgen of github.com/KIT-IBT/CardioMechanics, under their licence:
#   mpirun -np 2 heart_em kit_four_chamber.yaml --set mesh.file=.../heartT4.node
title: KIT four-chamber heart
time: {period: 0.8 s, beats: 6, step: 1 ms}

mesh:
  unit: mm
  labels:
    regions:
      RV: 30
      LV: 31
      RA: 32
      LA: 33
      pulmonary_valve: 34
      aortic_valve: 35
      tricuspid_valve: 36
      mitral_valve: 37
      vein_caps: 38
      vessel_stubs: 39
    drop: [60, 61] # a pericardial shell, for which the springs below stand in
  fine: {size: 1.5 mm}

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
