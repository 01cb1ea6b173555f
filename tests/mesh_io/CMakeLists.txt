heart_em_find_library(gmsh_library gmsh gmsh.h)
set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
heart_em_test(mesh_io SOURCES formats_test.cc mesh_io_test.cc untidy_test.cc
  LINK heart_mesh_io heart_shapes gmsh_library HDF5::HDF5 MPI::MPI_CXX)
heart_em_python_test(mesh_io.runs ${CMAKE_CURRENT_SOURCE_DIR} "PATH=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}:$ENV{PATH}")
