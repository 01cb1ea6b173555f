heart_em_test(diffusion SOURCES diffusion_test.cc LINK heart_electrophysiology heart_shapes RANKS 1)
heart_em_test(electrophysiology SOURCES tissue_test.cc input_test.cc
  LINK heart_electrophysiology heart_shapes RANKS 1)
heart_em_test(electrophysiology_ranks SOURCES ranks_test.cc LINK heart_electrophysiology heart_shapes RANKS 1 2 3)
