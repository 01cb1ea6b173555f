"""Our choice of ranges for an adult at rest: about two standard deviations round both sexes, and wider where methods
disagree. They judge a simulation, and are not for diagnosis."""

Band = tuple[str, str, float, float]
"""The group and the name of a biomarker, and its least and largest normal value."""

VENTRICLES: list[Band] = [
    ("LV", "V_max_mL", 90, 215), ("LV", "V_min_mL", 25, 85), ("LV", "stroke_volume_mL", 60, 130),
    ("LV", "EF_percent", 50, 75), ("LV", "p_max_mmHg", 90, 140), ("LV", "p_end_diastolic_mmHg", 4, 12),
    ("RV", "V_max_mL", 90, 250), ("RV", "V_min_mL", 25, 115), ("RV", "EF_percent", 45, 70),
    ("RV", "p_max_mmHg", 20, 30), ("LV", "output_L_per_min", 4, 8),
    ("AR_SYS", "p_max_mmHg", 90, 140), ("AR_SYS", "p_min_mmHg", 60, 90), ("AR_SYS", "p_mean_mmHg", 70, 100),
    ("AR_PUL", "p_max_mmHg", 20, 30), ("AR_PUL", "p_min_mmHg", 8, 12), ("AR_PUL", "p_mean_mmHg", 10, 20),
]
WHOLE_HEART: list[Band] = [
    ("LA", "V_max_mL", 45, 150), ("LA", "V_min_mL", 15, 75), ("LA", "EF_percent", 40, 70), ("LA", "p_mean_mmHg", 4, 12),
    ("RA", "V_max_mL", 50, 160), ("RA", "V_min_mL", 20, 90), ("RA", "EF_percent", 35, 65), ("RA", "p_mean_mmHg", 2, 6),
    ("LV", "isovolumic_contraction_ms", 20, 59), ("LV", "ejection_ms", 248, 336),
    ("LV", "isovolumic_relaxation_ms", 59, 134), ("motion", "descent_mitral_mm", 10, 20),
    ("motion", "descent_apex_mm", -3, 3), ("motion", "wall_thickening_percent", 25, 70),
    ("motion", "total_volume_fall_percent", 4, 12), ("atria", "activation_duration_ms", 80, 120),
    ("ventricles", "activation_duration_ms", 60, 100),
]
ECG: list[Band] = [
    ("ecg", "P_duration_ms", 60, 120), ("ecg", "PR_ms", 120, 200), ("ecg", "QRS_duration_ms", 60, 110),
    ("ecg", "QTc_ms", 350, 450), ("ecg", "QRS_axis_deg", -30, 90),
]

NORMAL_RANGES = {(group, name): (low, high) for group, name, low, high in VENTRICLES + WHOLE_HEART + ECG}
