heart_em_test(anatomy SOURCES open_cavities_test.cc ventricle_test.cc whole_heart_test.cc
  LINK heart_anatomy heart_mechanics heart_mesh_io heart_shapes)
