# A healed infarct through the anterolateral wall and the apex. The numbers are our defaults.
extends: ../whole_heart.yaml
title: Anterolateral infarct

regions:
  scar:
    where: {segments: [7, 12, 13, 16, 17]}
    priority: 1
    conductivity_factor: 0
    activation: {contractility: 0 Pa}
    material: {usyk: {c: 2 kPa}}
  border_zone:
    where: {parts: LV, rotational: {from: 35 deg, to: 235 deg}, apicobasal: {to: 0.75}}
    conductivity_factor: 0.7
    factors: {g_Na: 0.7, g_CaL: 0.9, g_Kr: 0.7}
