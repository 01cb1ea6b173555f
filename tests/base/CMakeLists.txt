heart_em_test(base SOURCES base_test.cc)
