# The ventricle contracts without pressure.
extends: arostica_1.yaml
title: Arostica 2025, step 0A
mechanics:
  pressures: {LV: none}
