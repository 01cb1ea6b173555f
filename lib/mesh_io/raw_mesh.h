#pragma once

#include "base/error.h"
#include "mesh_io/mesh_file.h"

namespace heart_em {

/// What a reader found in a file, in the file's unit and not yet checked. A new format needs a function that
/// fills one, and a line in read_mesh.cc.
struct RawMesh {
  struct Faces {
    Connectivity corners;
    std::vector<int> labels;
  };

  std::filesystem::path file;
  MeshFile content; ///< Without faces.
  Faces triangles{{3}}, quadrilaterals{{4}};

  /// The points are in VTK's order.
  void add_cell(std::span<const Index> points, int label);
  /// The points start with the corners.
  void add_face(std::span<const Index> points, int label);
  void note(const std::string &text);
  Error error(const std::string &message) const;
};

/// How to end a message about a cell that is not supported.
constexpr auto supported_cells = "Save the mesh as tetrahedra of 4 or 10 points, or hexahedra of 8 or 27.";

RawMesh read_gmsh(const std::filesystem::path &file);
RawMesh read_tetgen(const std::filesystem::path &file);
RawMesh read_vtk(const std::filesystem::path &file, const std::string &label_array);

/// Checks and mends the mesh, and converts it to metres.
MeshFile tidy(RawMesh raw, double metres_per_unit);

} // namespace heart_em
