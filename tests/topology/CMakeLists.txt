heart_em_test(topology SOURCES topology_test.cc LINK heart_mesh_core heart_shapes)
