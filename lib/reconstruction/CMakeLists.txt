heart_em_library(heart_reconstruction
  SOURCES creases.cc enclosed_solid.cc remesh.cc
  PUBLIC heart_imaging
  PRIVATE heart_anatomy heart_mesher heart_shapes fmt::fmt)
