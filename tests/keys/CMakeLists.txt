heart_em_test(keys SOURCES effect_test.cc LINK heart_driver nlohmann_json::nlohmann_json)
target_compile_definitions(test_keys PRIVATE CASES="${CMAKE_CURRENT_SOURCE_DIR}/cases")
heart_em_python_test(keys.read ${CMAKE_CURRENT_SOURCE_DIR})
