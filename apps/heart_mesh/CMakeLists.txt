add_executable(heart_mesh
  main.cc
  generate.cc)
target_link_libraries(heart_mesh PRIVATE heart_io heart_mesh_io heart_shapes CLI11::CLI11)
