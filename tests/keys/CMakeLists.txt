heart_em_python_test(keys.read ${CMAKE_CURRENT_SOURCE_DIR})
