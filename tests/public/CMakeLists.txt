heart_em_test(public SOURCES transfer_test.cc LINK heart_em_transfer RANKS 1 2 3)
