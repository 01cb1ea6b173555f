heart_em_test(material SOURCES material_test.cc LINK heart_material deal_ii)
heart_em_test(mechanics SOURCES solid_test.cc mechanics_test.cc LINK heart_mechanics heart_shapes RANKS 1 2 3)
