heart_rate: 80 bpm
systolic_pressure: 105 mmHg
diastolic_pressure: 72 mmHg
LV_end_diastolic_volume: 155 mL
LV_ejection_fraction: 35 %
