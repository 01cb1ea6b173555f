#pragma once

#include "mesh/mesh.h"

#include <filesystem>
#include <map>
#include <string>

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

/// What a mesh file holds.
struct MeshFile {
  /// Cells without a label have 0. A face is listed once for each of its labels, and may be an inner one.
  Mesh mesh;
  MeshFields fields;
  std::vector<std::string> notes; ///< What was mended, as lines to print.

  void members(auto &visit) { visit(mesh, fields, notes); }
};

/// Reads Gmsh (.msh), VTK (.vtu, .vtk) or TetGen (.node or .ele) files, and mends ordinary untidiness.
/// `label_array` names the cell array that holds the labels in a VTK file; without it, the customary or the
/// only array of whole numbers serves. Anything wrong with the file is an input error.
MeshFile read_mesh(const std::filesystem::path &file, double metres_per_unit,
                   const std::string &label_array = {});

/// Writes the cells, in metres, with their labels as the cell array "label". With `with_faces`, the faces
/// and their labels follow the cells, and their cell fields are 0.
void write_vtu(const std::filesystem::path &file, const Mesh &mesh, const MeshFields &fields = {},
               bool with_faces = true);

} // namespace heart_em
