#pragma once

#include "mesh_io/raw_mesh.h"

// One reader and one writer for each format. The writers get coordinates in the file's unit.
namespace heart_em {

using Paths = std::vector<std::filesystem::path>;

/// Any one mesh or surface file by its ending, with its points checked.
RawMesh read_raw(const std::filesystem::path &file);

RawMesh read_gmsh(const std::filesystem::path &file);
RawMesh read_tetgen(const std::filesystem::path &file);
RawMesh read_ply(const std::filesystem::path &file);
/// Also STL and OBJ.
RawMesh read_vtk(const std::filesystem::path &file);

RawMesh read_xdmf(const std::filesystem::path &file);
/// The HDF5 files that an XDMF file names.
Paths data_files_of_xdmf(const std::filesystem::path &file);

/// The .pts, .elem and .lon files.
RawMesh read_opencarp(const std::filesystem::path &file);
/// The .surf files beside an openCARP mesh whose names start with its own.
Paths surf_files_of(const std::filesystem::path &file);
/// The surfaces of a .surf file on the points of `mesh`, each with its name under label 0.
std::vector<Items> read_surf(const std::filesystem::path &file, const RawMesh &mesh);

/// Whether the ending is that of a table of numbers.
bool is_vector_table(const std::filesystem::path &file);
/// Rows of three, six or nine numbers as the fields "fibre", "sheet" and "normal".
Fields read_vector_table(const std::filesystem::path &file);

Paths write_gmsh(const std::filesystem::path &file, const MeshFile &content);
Paths write_vtk(const std::filesystem::path &file, const MeshFile &content);
Paths write_xdmf(const std::filesystem::path &file, const MeshFile &content);
Paths write_tetgen(const std::filesystem::path &file, const MeshFile &content);
Paths write_opencarp(const std::filesystem::path &file, const MeshFile &content);

} // namespace heart_em
