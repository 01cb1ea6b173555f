# The left bundle carries no impulse, so the left ventricle activates from the right one, through muscle.
extends: ../whole_heart.yaml
title: Left bundle branch block

electrophysiology:
  blocked_sites: [lv_septum, lv_anterior, lv_posterior]

# The wave enters the left Purkinje network late and in part, so its stand-in is slower.
regions:
  left_purkinje:
    where: {parts: LV}
    fast_layer: {velocity: [0.9 m/s, 0.9 m/s, 0.9 m/s]}
