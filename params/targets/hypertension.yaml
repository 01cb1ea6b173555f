heart_rate: 75 bpm
systolic_pressure: 165 mmHg
diastolic_pressure: 100 mmHg
LV_end_diastolic_volume: 130 mL
LV_ejection_fraction: 57 %
