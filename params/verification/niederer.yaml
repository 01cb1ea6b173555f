# The monodomain slab of Niederer et al., Phil. Trans. R. Soc. A 369:4331, 2011.
title: Niederer 2011
time: {end: 50 ms}

mesh:
  shape:
    slab: {extent: [20 mm, 7 mm, 3 mm]}
  size: 0.2 mm

electrophysiology:
  step: 0.05 ms
  initial_state: published
  activation_threshold: 0 mV
  tissue:
    cell: ttp06_epi
    conductivity: [0.133418 S/m, 0.017606 S/m, 0.017606 S/m]
  stimuli:
    - box: {from: [0 mm, 0 mm, 0 mm], to: [1.5 mm, 1.5 mm, 1.5 mm]}
      duration: 2 ms
      amplitude: 35.714 mV/ms
  probes:
    P1: [0 mm, 0 mm, 0 mm]
    P2: [0 mm, 7 mm, 0 mm]
    P3: [20 mm, 0 mm, 0 mm]
    P4: [20 mm, 7 mm, 0 mm]
    P5: [0 mm, 0 mm, 3 mm]
    P6: [0 mm, 7 mm, 3 mm]
    P7: [20 mm, 0 mm, 3 mm]
    P8: [20 mm, 7 mm, 3 mm]
    P9: [10 mm, 3.5 mm, 1.5 mm]
