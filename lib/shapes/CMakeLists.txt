heart_em_library(heart_shapes
  SOURCES bricks.cc slab.cc
  PUBLIC heart_base
  PRIVATE fmt::fmt)
