#include "mesh_io/raw_mesh.h"

#include <fmt/format.h>

namespace heart_em {

void RawMesh::add_cell(std::span<const Index> points, int label) {
  Mesh &mesh = content.mesh;
  if (mesh.cell_labels.empty())
    mesh.cells.width = static_cast<int>(points.size());
  if (std::ssize(points) != mesh.cells.width)
    throw error(fmt::format("mixes cells of {} and {} points. Save the mesh with one kind of volume cell.",
                            mesh.cells.width, points.size()));
  mesh.cells.push_back(points);
  mesh.cell_labels.push_back(label);
}

void RawMesh::add_face(std::span<const Index> points, int label) {
  Faces &faces = points.size() == 3 || points.size() == 6 ? triangles : quadrilaterals;
  faces.corners.push_back(points.first(faces.corners.width));
  faces.labels.push_back(label);
}

void RawMesh::note(const std::string &text) {
  content.notes.push_back(fmt::format("{}: {}", file.filename().string(), text));
}

Error RawMesh::error(const std::string &message) const {
  return input_error(fmt::format("{}: {}", file.string(), message));
}

} // namespace heart_em
