foreach(topic benchmarks calibration coupling endings input regions many_ranks memory resume stored whole_heart)
  heart_em_python_test(heart_em.${topic} ${CMAKE_CURRENT_SOURCE_DIR}/test_${topic}.py
    "PATH=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}:$ENV{PATH}")
endforeach()
