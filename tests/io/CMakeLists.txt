heart_em_test(io SOURCES number_table_test.cc parameter_file_test.cc quantity_test.cc settings_text_test.cc writers_test.cc LINK heart_io)

# Writes what the Python tests hand to other people's readers.
add_executable(write_samples write_samples.cc)
target_link_libraries(write_samples PRIVATE heart_io heart_mesh_core)
target_compile_options(write_samples PRIVATE -O1)
set_target_properties(write_samples PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

heart_em_python_test(io.formats ${CMAKE_CURRENT_SOURCE_DIR}
  WRITE_SAMPLES=$<TARGET_FILE:write_samples> MPIEXEC=${MPIEXEC_EXECUTABLE})
