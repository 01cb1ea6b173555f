heart_em_test(ecg SOURCES lead_field_test.cc waves_test.cc LINK heart_electrophysiology heart_shapes RANKS 1 2 3)
