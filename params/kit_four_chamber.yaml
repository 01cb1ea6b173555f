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
  # The mesh is end-diastolic. A beat starts earlier, just before the atria contract.
  unloading:
    pressures: {LA: 6.5 mmHg, LV: 15.5 mmHg, RA: 3.5 mmHg, RV: 9.5 mmHg}
  initial_pressures: {LA: 6 mmHg, LV: 4.5 mmHg, RA: 3.5 mmHg, RV: 3 mmHg}
  supports:
    rings: {fixed: [x, y, z]}
    pericardium: {normal_stiffness: 1 kPa/mm, normal_damping: 2 kPa s/m, tangential_stiffness: 0.03 kPa/mm}
    adipose: {normal_stiffness: 0.2 kPa/m, normal_damping: 2 Pa s/m}

# The initial state fixes the blood volume. This one lies near the limit cycle.
circulation:
  LA: {initial_volume: 70 mL}
  LV: {initial_volume: 138 mL}
  RA: {initial_volume: 120 mL}
  RV: {initial_volume: 138 mL}
  AR_SYS: {resistance: 0.79 mmHg s/mL, compliance: 1.9 mL/mmHg, initial_pressure: 88 mmHg, initial_flow: 100 mL/s}
  VEN_SYS: {resistance: 0.03 mmHg s/mL, initial_pressure: 5.7 mmHg, initial_flow: 110 mL/s}
  AR_PUL: {resistance: 0.05 mmHg s/mL, compliance: 4.5 mL/mmHg, initial_pressure: 12 mmHg, initial_flow: 65 mL/s}
  VEN_PUL: {resistance: 0.02 mmHg s/mL, initial_pressure: 8.3 mmHg, initial_flow: 150 mL/s}
  aortic_impedance: 0.04 mmHg s/mL

fields: {every: 10 ms, last_beats: 1}
