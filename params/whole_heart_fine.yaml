# The built-in heart at the mesh sizes of Bucelli et al.: 1.26 million and 67,000 vertices, or a little more.
extends: whole_heart.yaml
title: Whole heart, fine meshes
mesh:
  size: 2.07 mm
  fine: {size: 0.655 mm}
fields: {every: 50 ms}
# A finer mesh bends more easily, and unloading its flat RV wall fails at the demo's pressures.
mechanics:
  unloading:
    pressures: {LV: 12 mmHg, RV: 4.5 mmHg}
