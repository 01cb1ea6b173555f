heart_em_test(linear_algebra SOURCES linear_algebra_test.cc LINK heart_linear_algebra RANKS 1 2 3 7)
