# Narrower and stiffer systemic arteries, against a heart that has not yet grown to meet them.
extends: ../whole_heart.yaml
title: Hypertension

circulation:
  AR_SYS: {resistance: 1.75 mmHg s/mL, compliance: 0.8 mL/mmHg, initial_pressure: 114 mmHg, initial_flow: 63 mL/s}
