heart_em_test(anatomy SOURCES ventricle_test.cc whole_heart_test.cc LINK heart_anatomy heart_mesh_io heart_shapes)
