heart_em_test(mesh SOURCES element_test.cc LINK heart_mesh_core)
