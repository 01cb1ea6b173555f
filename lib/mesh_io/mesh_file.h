#pragma once

#include "mesh/mesh.h"
#include "mesh_io/mesh_input.h"

#include <variant>

namespace heart_em {

/// Some numbers for each point or each cell, those of one item together.
struct MeshField {
  int n_components = 1;
  std::vector<double> values;

  void members(auto &visit) { visit(n_components, values); }
};

struct MeshFields {
  std::map<std::string, MeshField> of_points, of_cells;

  void members(auto &visit) { visit(of_points, of_cells); }
};

/// What a file calls its labels, where it does: Gmsh's physical names, or the names of surface files.
struct LabelNames {
  std::map<int, std::string> of_cells, of_faces;

  void members(auto &visit) { visit(of_cells, of_faces); }
};

/// What a mesh file holds.
struct MeshFile {
  /// Cells without a label have 0. A face is listed once for each of its labels, and may be an inner one.
  Mesh mesh;
  MeshFields fields;              ///< Those of a .lon file are "fibre" and "sheet".
  std::vector<std::string> notes; ///< What was mended, as lines to print.
  LabelNames names;

  void members(auto &visit) { visit(mesh, fields, notes, names); }
};

/// Labelled triangles, in metres. Equal points are merged, and triangles that have lost a corner by that or
/// that repeat another with its label are left out. Nothing says that it is closed, manifold or oriented.
struct SurfaceFile {
  std::vector<Vec3> points;
  Connectivity triangles{3};
  std::vector<int> labels; ///< 0 where there is none.
  std::map<int, std::string> names;
  std::vector<std::string> notes;
};

/// Whether the name ends in .nii or .nii.gz, as that of an image does.
bool is_nifti(const std::filesystem::path &file);

/// Reads a volume mesh, and mends ordinary untidiness. Anything wrong with the files is an input error.
MeshFile read_mesh(const MeshInput &input, double metres_per_unit);
MeshFile read_mesh(const std::filesystem::path &file, double metres_per_unit,
                   const std::string &label_array = {});

/// Reads the faces of a .vtp, .stl, .obj or .ply file, of any file that `read_mesh` takes, or of a folder of
/// surface files, and cuts polygons into triangles.
SurfaceFile read_surface(const std::filesystem::path &file, double metres_per_unit,
                         const std::string &label_array = {});

/// The volume mesh if the file has volume cells, and otherwise the surface.
std::variant<MeshFile, SurfaceFile> read_mesh_or_surface(const MeshInput &input, double metres_per_unit);

/// Writes cells, faces, labels, names and fields, as far as the format that `file` ends in can hold them:
/// .vtu, .vtk, .msh, .xdmf, .node (with .ele and .sur) or .pts (with .elem, a .surf for each face label, and
/// a .lon from the cell fields "fibre" and "sheet"). Coordinates are in the given unit; openCARP expects
/// micrometres. Returns the files written.
std::vector<std::filesystem::path> write_mesh(const std::filesystem::path &file, const MeshFile &content,
                                              double metres_per_unit);

/// Writes the cells, in metres, with their labels as the cell array "label". With `with_faces`, the faces
/// and their labels follow the cells, and their cell fields are 0.
void write_vtu(const std::filesystem::path &file, const Mesh &mesh, const MeshFields &fields = {},
               bool with_faces = true);

} // namespace heart_em
