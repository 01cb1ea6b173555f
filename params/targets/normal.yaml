# Targets for: heart_em params/left_ventricle.yaml --calibrate params/targets/normal.yaml
heart_rate: 70 bpm
systolic_pressure: 120 mmHg
diastolic_pressure: 78 mmHg
LV_end_diastolic_volume: 140 mL
LV_ejection_fraction: 60 %
QRS_duration: 85 ms
