find_package(VTK REQUIRED COMPONENTS CommonCore CommonDataModel IOLegacy IOXML)
heart_em_library(heart_mesh_io
  SOURCES gmsh.cc raw_mesh.cc read_mesh.cc scanner.cc tetgen.cc tidy.cc vtk.cc
  PUBLIC heart_mesh_core
  PRIVATE VTK::CommonCore VTK::CommonDataModel VTK::IOLegacy VTK::IOXML)
