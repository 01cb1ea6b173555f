find_package(VTK REQUIRED COMPONENTS CommonCore CommonDataModel IOImage RenderingCore RenderingFreeType)
heart_em_library(heart_inspection
  SOURCES canvas.cc description.cc outline.cc portrait.cc
  PUBLIC heart_proposal
  PRIVATE heart_io heart_reconstruction
    VTK::CommonCore VTK::CommonDataModel VTK::IOImage VTK::RenderingCore VTK::RenderingFreeType)
