add_executable(heart_mesh
  main.cc
  mesh_arguments.cc
  build.cc
  remesh.cc
  convert.cc
  init.cc
  inspect.cc
  generate.cc)
target_link_libraries(heart_mesh PRIVATE heart_driver heart_inspection heart_reconstruction CLI11::CLI11)
