# Resynchronisation: two leads fire together, just before the right bundle would.
extends: lbbb.yaml
title: Left bundle branch block, biventricular pacing

electrophysiology:
  sinus_rhythm: always
  stimuli:
    - {landmark: rv_apex, onset: 155 ms}
    - {centre: [34 mm, 10 mm, -35 mm], radius: 4 mm, onset: 155 ms} # the epicardium of the lateral wall
