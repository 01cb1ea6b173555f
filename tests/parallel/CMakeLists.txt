heart_em_test(parallel SOURCES parallel_test.cc RANKS 1 2 3)

# The other ranks wait in a collective call, and must be stopped with the failing rank's message and code.
add_executable(one_rank_fails one_rank_fails.cc)
target_link_libraries(one_rank_fails PRIVATE heart_parallel)
set_target_properties(one_rank_fails PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
add_test(NAME parallel.one_rank_fails
  COMMAND sh -c "\"$@\"; echo code $?" sh ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 3 $<TARGET_FILE:one_rank_fails>)
set_tests_properties(parallel.one_rank_fails PROPERTIES
  TIMEOUT 60 PASS_REGULAR_EXPRESSION "error: this rank alone has failed.*code 3" ENVIRONMENT "${HEART_EM_TEST_ENVIRONMENT}")
