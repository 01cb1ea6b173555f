heart_em_find_library(gmsh_library gmsh gmsh.h)
heart_em_test(mesh_io SOURCES mesh_io_test.cc LINK heart_mesh_io heart_shapes gmsh_library)
