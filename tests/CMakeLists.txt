find_package(GTest REQUIRED)

heart_em_library(heart_test_support SOURCES support/main.cc support/support.cc
  PUBLIC heart_parallel GTest::gtest GTest::gmock)

# Open MPI needs telling that root may run it, and on more ranks than cores.
set(HEART_EM_TEST_ENVIRONMENT
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_hwloc_base_binding_policy=none
  HEART_EM_CACHE=${PROJECT_BINARY_DIR}/test_cache)

# heart_em_test(<name> SOURCES ... LINK ... [RANKS 1 2 3]): a GoogleTest program, run on each rank count.
function(heart_em_test name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LINK;RANKS" ${ARGN})
  add_executable(test_${name} ${ARG_SOURCES})
  target_link_libraries(test_${name} PRIVATE heart_test_support ${ARG_LINK})
  target_compile_options(test_${name} PRIVATE -O1)
  set_target_properties(test_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)
  if(NOT ARG_RANKS)
    set(ARG_RANKS 1)
  endif()
  foreach(ranks IN LISTS ARG_RANKS)
    add_test(NAME ${name}.np${ranks}
      COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:test_${name}>)
    set_tests_properties(${name}.np${ranks} PROPERTIES
      PROCESSORS ${ranks} TIMEOUT 900 SKIP_RETURN_CODE 77 ENVIRONMENT "${HEART_EM_TEST_ENVIRONMENT}")
  endforeach()
endfunction()

heart_em_add_folders(.)
