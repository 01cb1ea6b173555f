find_package(VTK REQUIRED COMPONENTS CommonCore CommonDataModel CommonMath IOImage)
heart_em_library(heart_imaging
  SOURCES blobs.cc level_set.cc nifti.cc rasterise.cc sight.cc
  PUBLIC heart_base
  PRIVATE VTK::CommonCore VTK::CommonDataModel VTK::CommonMath VTK::IOImage)
