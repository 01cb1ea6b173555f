cmake_minimum_required(VERSION 3.22)
project(heart_em VERSION 0.1.0 DESCRIPTION "Whole-heart cardiac electromechanics" LANGUAGES C CXX)

option(HEART_EM_TESTS "Build the tests and benchmarks" ON)
option(HEART_EM_PORTABLE "Build the kernels for every x86-64 level, not only for this machine's" ON)

include(cmake/Compiler.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

heart_em_add_folders(lib)
heart_em_add_folders(models)
heart_em_add_folders(apps)

include(cmake/Install.cmake)
include(cmake/Package.cmake)

if(HEART_EM_TESTS)
  enable_testing()
  add_subdirectory(tests)
  heart_em_add_folders(benchmarks)
endif()
