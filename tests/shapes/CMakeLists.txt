heart_em_test(shapes
  SOURCES checks.cc heart_test.cc mesher_test.cc structured_test.cc
  LINK heart_shapes heart_mesher heart_mesh_core)
