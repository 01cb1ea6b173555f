heart_em_library(heart_imaging
  SOURCES blobs.cc level_set.cc rasterise.cc
  PUBLIC heart_base)
