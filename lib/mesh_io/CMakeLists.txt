find_package(VTK REQUIRED COMPONENTS CommonCore CommonDataModel IOGeometry IOLegacy IOXML)
find_package(pugixml REQUIRED)
# The same HDF5 as deal.II's, so that a program loads only one.
set(HDF5_PREFER_PARALLEL ON)
find_package(HDF5 REQUIRED COMPONENTS C)
heart_em_library(heart_mesh_io
  SOURCES
    gmsh.cc opencarp.cc ply.cc tetgen.cc vector_table.cc scanner.cc hdf5_file.cc xdmf.cc xdmf_document.cc headers.cc vtk.cc
    companions.cc extra_files.cc labels.cc matching.cc raw_mesh.cc read_mesh.cc surface.cc tetrahedra.cc tidy.cc
    text_writers.cc vtk_writer.cc write_mesh.cc
  PUBLIC heart_mesh_core
  PRIVATE heart_io pugixml::pugixml HDF5::HDF5 MPI::MPI_CXX nlohmann_json::nlohmann_json
    VTK::CommonCore VTK::CommonDataModel VTK::IOGeometry VTK::IOLegacy VTK::IOXML)
