heart_em_test(proposal SOURCES proposal_test.cc real_meshes_test.cc LINK heart_proposal heart_shapes)
heart_em_python_test(heart_mesh.volumes ${CMAKE_CURRENT_SOURCE_DIR} "PATH=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}:$ENV{PATH}")
