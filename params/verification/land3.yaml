# Problem 3 of Land et al., Proc. R. Soc. A 471:20150641, 2015: the ventricle, with fibres, contracts.
extends: land2.yaml
title: Land 2015, problem 3

fibres:
  # The depth d of a point comes from three Newton steps on the ellipsoid through it, in mm.
  fibre_formula: >-
    r = 1000 * sqrt(x^2 + y^2), h = 1000 * z, d = 0.5,
    a = 7 + 3*d, b = 17 + 3*d, g = sqrt((r/a)^2 + (h/b)^2), d = d + g * (g - 1) / (3 * (r^2/a^3 + h^2/b^3)),
    a = 7 + 3*d, b = 17 + 3*d, g = sqrt((r/a)^2 + (h/b)^2), d = d + g * (g - 1) / (3 * (r^2/a^3 + h^2/b^3)),
    a = 7 + 3*d, b = 17 + 3*d, g = sqrt((r/a)^2 + (h/b)^2), d = d + g * (g - 1) / (3 * (r^2/a^3 + h^2/b^3)),
    helix = pi/2 - pi*d, v = atan2(y, x),
    outward = -a*h/b, upward = b*r/a, along = sin(helix) / sqrt(outward^2 + upward^2),
    along * outward * cos(v) - cos(helix) * sin(v),
    along * outward * sin(v) + cos(helix) * cos(v),
    along * upward

mechanics:
  materials:
    LV:
      guccione: {c: 2 kPa, b_f: 8, b_t: 2, b_fs: 4}
  pressures:
    LV: {value: 15 kPa}
  tension: {value: 60 kPa, measure: second_piola}
