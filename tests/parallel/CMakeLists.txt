heart_em_test(parallel SOURCES parallel_test.cc RANKS 1 2 3)
