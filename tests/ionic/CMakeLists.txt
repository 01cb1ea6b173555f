heart_em_test(ionic SOURCES reference_test.cc population_test.cc program_test.cc
  LINK heart_ionic nlohmann_json::nlohmann_json)
target_compile_definitions(test_ionic PRIVATE HEART_CELL="$<TARGET_FILE:heart_cell>")
add_dependencies(test_ionic heart_cell)
