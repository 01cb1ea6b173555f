# A slab contracts freely, and one cell has its fibre askew. A staggered scheme without the active stiffness
# oscillates here from step to step (Regazzoni and Quarteroni, Comput. Methods Appl. Mech. Eng. 373:113506, 2021).
title: Contracting slab with one perturbed fibre
time: {end: 400 ms, step: 1 ms}

mesh:
  shape:
    slab: {extent: [10 mm, 4 mm, 4 mm], cells: hexahedra}
  size: 2 mm
  fine: {size: 1 mm}

fibres:
  fibre_formula: >-
    angle = (x > 0.004 && x < 0.006 && y < 0.002 && z < 0.002) ? pi/9 : 0,
    cos(angle), sin(angle), 0

electrophysiology:
  stimuli:
    - box: {from: [0 mm, 0 mm, 0 mm], to: [2 mm, 4 mm, 4 mm]}

activation: {}

mechanics:
  supports:
    x_min: {fixed: [x, y, z]}
    x_max: {normal_stiffness: 20 kPa/mm}
  probes:
    end: [10 mm, 2 mm, 2 mm]
    askew: [6 mm, 0 mm, 0 mm]
