time: {end: 2 ms}
mesh:
  shape: {ventricle: {cells: hexahedra, layers: 1}}
  size: 30 mm
  fine: {size: 15 mm}
electrophysiology:
  initial_state: published
  ventricles:
    conductivity: [20 S/m, 10 S/m, 10 S/m]
    fast_layer: {conductivity: [30 S/m, 30 S/m, 30 S/m]}
    gradients: {g_K1: {endocardium: 0.8, apex: 0.9}}
  stimuli:
    - landmark: lv_apex
activation: {}
mechanics:
  unloading:
    pressures: {LV: 2 mmHg}
  initial_pressures: {LV: 1 mmHg}
  supports:
    base: {fixed: [x, y, z]}
circulation: {}
fields: {every: 2 ms}
# Supports wide enough to reach round the wall.
transfer:
  calcium: {neighbors: 8, alpha: 5, curvature_threshold: 0.02}
  deformation: &wide {alpha: 3, curvature_threshold: 0.02}
  displacement: *wide
regions:
  scar:
    where: {apicobasal: {from: 0.2, to: 0.7}}
    conductivity_factor: 0.5
    factors: {g_K1: 0.5}
    cell: ttp06_mid
    priority: 1
  wall:
    where: {parts: LV}
    cell: ttp06_endo
