heart_em_library(heart_reconstruction
  SOURCES alignment.cc blood_pool.cc build_heart.cc chambers.cc creases.cc enclosed_solid.cc heart_body.cc hollows.cc
    label_source.cc lids.cc meanings.cc pools.cc recognise.cc remesh.cc segmentation.cc
  PUBLIC heart_imaging
  PRIVATE heart_anatomy heart_mesher heart_shapes fmt::fmt)
