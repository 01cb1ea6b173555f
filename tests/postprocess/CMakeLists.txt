heart_em_python_test(postprocess ${PROJECT_SOURCE_DIR}/postprocess/tests
  "PATH=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}:$ENV{PATH}" OPENBLAS_NUM_THREADS=1)
