heart_em_library(heart_shapes
  SOURCES bricks.cc heart.cc heart_geometry.cc shapes.cc slab.cc ventricle.cc
  PUBLIC heart_base
  PRIVATE heart_mesh_core heart_mesher fmt::fmt)
