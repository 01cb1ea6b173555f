heart_em_test(reconstruction
  SOURCES alignment_test.cc heart_test.cc remesh_test.cc voxels_test.cc
  LINK heart_reconstruction heart_anatomy heart_mesher heart_shapes heart_mesh_io)
heart_em_python_test(reconstruction.images ${CMAKE_CURRENT_SOURCE_DIR}/test_images.py
  "PATH=${CMAKE_RUNTIME_OUTPUT_DIRECTORY}:$ENV{PATH}")
