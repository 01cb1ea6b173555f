# A drug blocks half of the rapid delayed rectifier current, in all myocardium.
extends: ../whole_heart.yaml
title: Half block of I_Kr

regions:
  drug:
    factors: {g_Kr: 0.5}
