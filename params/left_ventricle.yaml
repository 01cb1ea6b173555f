# One ventricle in 3D. The circulation supplies the other three chambers.
title: Left ventricle
time: {period: 0.8 s, beats: 6, step: 1 ms}

mesh:
  shape: {ventricle: {cells: hexahedra}}
  size: 4.5 mm
  fine: {size: 1.8 mm}

electrophysiology:
  step: 0.05 ms
  # About 0.6 m/s along the fibres and 0.4 m/s across. Fitting them to speeds needs cells of even shape.
  ventricles: {conductivity: [0.26 S/m, 0.11 S/m, 0.11 S/m]}

# With no stiff pericardium to work against, the wall needs less force than in the whole heart.
activation:
  LV: {contractility: 15 MPa}

mechanics:
  unloading:
    pressures: {LV: 11 mmHg}
  initial_pressures: {LV: 6 mmHg}
  # A tenth of the default, at which valve flows agree between rank counts to 1e-4 of their range.
  solver: {tolerance: 1e-8 m}
  supports:
    pericardium:
      normal_stiffness: 0.2 kPa/mm
      normal_damping: 5 kPa s/m
      tangential_stiffness: 0.02 kPa/mm
      tangential_damping: 0.5 kPa s/m

circulation:
  AR_SYS: {resistance: 0.95 mmHg s/mL, compliance: 1.4 mL/mmHg, initial_pressure: 85 mmHg, initial_flow: 80 mL/s}
  VEN_SYS: {resistance: 0.04 mmHg s/mL, initial_pressure: 6.8 mmHg, initial_flow: 85 mL/s}
  AR_PUL: {resistance: 0.07 mmHg s/mL, compliance: 3.5 mL/mmHg, initial_pressure: 11 mmHg}
  VEN_PUL: {resistance: 0.02 mmHg s/mL, initial_pressure: 9 mmHg}
  LA: {onset: 70 ms, contraction_time: 120 ms}
  RA: {onset: 60 ms, contraction_time: 120 ms}
  aortic_impedance: 0.04 mmHg s/mL

fields: {every: 10 ms, last_beats: 1}
