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
  # The mesh is end-diastolic. A beat starts earlier, just before the atria contract.
  unloading:
    pressures: {LA: 6.5 mmHg, LV: 12 mmHg, RA: 3.5 mmHg, RV: 8 mmHg}
  initial_pressures: {LA: 6.6 mmHg, LV: 5.7 mmHg, RA: 4.3 mmHg, RV: 3.7 mmHg}
  # A tenth of the default, at which valve flows agree between rank counts to 1e-4 of their range.
  solver: {tolerance: 1e-8 m}
  supports:
    rings: {fixed: [x, y, z]}
    # Without the tangential springs, the heart would turn about its long axis to gain room.
    pericardium: {normal_stiffness: 6 kPa/mm, normal_damping: 2 kPa s/m, tangential_stiffness: 0.03 kPa/mm}
    adipose: {normal_stiffness: 0.2 kPa/m, normal_damping: 2 Pa s/m}

# The initial state fixes the blood volume. This one lies near the limit cycle.
circulation:
  LA: {initial_volume: 64 mL}
  LV: {initial_volume: 107 mL}
  RA: {initial_volume: 72 mL}
  RV: {initial_volume: 118 mL}
  AR_SYS: {resistance: 1.18 mmHg s/mL, compliance: 1.3 mL/mmHg, initial_pressure: 93 mmHg, initial_flow: 74 mL/s}
  VEN_SYS: {resistance: 0.03 mmHg s/mL, initial_pressure: 6.27 mmHg, initial_flow: 75 mL/s}
  AR_PUL: {resistance: 0.07 mmHg s/mL, compliance: 3.5 mL/mmHg, initial_pressure: 11 mmHg, initial_flow: 43 mL/s}
  VEN_PUL: {resistance: 0.02 mmHg s/mL, initial_pressure: 8.05 mmHg, initial_flow: 110 mL/s}
  aortic_impedance: 0.04 mmHg s/mL

fields: {every: 10 ms, last_beats: 1}
