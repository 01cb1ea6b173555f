heart_em_find_library(seeds_gmsh_library gmsh gmsh.h)
add_executable(fuzz_seeds EXCLUDE_FROM_ALL main.cc)
target_link_libraries(fuzz_seeds PRIVATE heart_io heart_mesh_io heart_shapes seeds_gmsh_library)
target_compile_options(fuzz_seeds PRIVATE -O1)
set_target_properties(fuzz_seeds PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/bin)

# scripts/fuzz builds this with Clang. It stands here so that the linter finds its flags.
add_library(fuzz_target OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/fuzz/main.cc)
target_link_libraries(fuzz_target PRIVATE heart_io heart_mesh_io)
