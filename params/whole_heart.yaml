# Six beats of the built-in four-chamber heart. docs/parameters.md lists every key.
title: Whole heart
time: {period: 0.8 s, beats: 6, step: 1 ms}

mesh:
  shape: {heart: {}}
  size: 5 mm
  fine: {size: 1.6 mm}

electrophysiology:
  step: 0.05 ms
  # These speeds give an adult's P wave and QRS complex.
  atria: {velocity: [1 m/s, 0.5 m/s, 0.5 m/s]}
  ventricles:
    fast_layer: {velocity: [1.3 m/s, 1.3 m/s, 1.3 m/s]}
    # The outer and the apical cells repolarise sooner, which turns the T waves upright.
    gradients:
      g_Ks: {endocardium: 0.75, epicardium: 1.25, apex: 1.1, base: 0.9}
  ecg: {}

activation:
  LV: {contractility: 26 MPa, SL0: 2.12 um, k_basic: 18 1/s}
  RV: {contractility: 45 MPa, cross_fibre_share: 0.4}

mechanics:
  # The mesh is end-diastolic. A beat starts earlier, just before the atria contract.
  unloading:
    pressures: {LA: 6.5 mmHg, LV: 15 mmHg, RA: 3.5 mmHg, RV: 10.5 mmHg}
  initial_pressures: {LA: 6.1 mmHg, LV: 5.1 mmHg, RA: 3.9 mmHg, RV: 3.2 mmHg}
  # A tenth of the default, at which valve flows agree between rank counts to 1e-4 of their range.
  solver: {tolerance: 1e-8 m}
  supports:
    rings: {fixed: [x, y, z]}
    # Without the tangential springs, the heart would turn about its long axis to gain room.
    pericardium: {normal_stiffness: 10 kPa/mm, normal_damping: 2 kPa s/m, tangential_stiffness: 0.04 kPa/mm}
    adipose: {normal_stiffness: 10 kPa/m, normal_damping: 2 Pa s/m}

# The initial state fixes the blood volume. This one lies near the limit cycle.
circulation:
  LA: {initial_volume: 69 mL}
  LV: {initial_volume: 101 mL}
  RA: {initial_volume: 74 mL}
  RV: {initial_volume: 126 mL}
  MV: {open_resistance: 0.012 mmHg s/mL}
  TV: {open_resistance: 0.006 mmHg s/mL}
  AR_SYS: {resistance: 1.13 mmHg s/mL, compliance: 1.3 mL/mmHg, initial_pressure: 92 mmHg, initial_flow: 76 mL/s}
  VEN_SYS: {resistance: 0.03 mmHg s/mL, initial_pressure: 5.74 mmHg, initial_flow: 98 mL/s}
  AR_PUL: {resistance: 0.07 mmHg s/mL, compliance: 3.5 mL/mmHg, initial_pressure: 12.5 mmHg, initial_flow: 40 mL/s}
  VEN_PUL: {resistance: 0.02 mmHg s/mL, initial_pressure: 9.7 mmHg, initial_flow: 195 mL/s}
  aortic_impedance: 0.04 mmHg s/mL

fields: {every: 10 ms, last_beats: 1}
