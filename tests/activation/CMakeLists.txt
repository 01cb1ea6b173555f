heart_em_test(activation SOURCES sarcomeres_test.cc LINK heart_activation)
