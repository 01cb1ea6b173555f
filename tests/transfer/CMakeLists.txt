heart_em_test(transfer SOURCES deformation_test.cc interpolant_test.cc LINK heart_rbf_bands RANKS 1 2 3)

heart_em_python_test(transfer.program ${CMAKE_CURRENT_SOURCE_DIR}
  HEART_TRANSFER=$<TARGET_FILE:heart_transfer> MPIEXEC=${MPIEXEC_EXECUTABLE})
