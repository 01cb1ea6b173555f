heart_em_test(circulation SOURCES circulation_test.cc LINK heart_circulation)
