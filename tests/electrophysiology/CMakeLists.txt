heart_em_test(electrophysiology SOURCES tissue_test.cc input_test.cc
  LINK heart_electrophysiology heart_shapes RANKS 1)
