#include "checks.h"

#include "mesh/element.h"

#include <algorithm>
#include <gtest/gtest.h>

namespace heart_em::test {

namespace {

/// The corners of a face, from the lowest one on.
std::vector<Index> cycle(std::vector<Index> corners) {
  std::rotate(corners.begin(), std::ranges::min_element(corners), corners.end());
  return corners;
}

std::set<std::vector<Index>> unshared_faces(const Mesh &mesh) {
  std::set<std::vector<Index>> faces;
  std::vector<Index> corners(Element::of_faces(mesh).n_corners);
  for (Index c = 0; c < mesh.cells.size(); ++c)
    for (const auto &face : Element::of_cells(mesh).faces) {
      for (std::size_t i = 0; i < corners.size(); ++i)
        corners[i] = mesh.cells[c][face[i]];
      if (faces.erase(cycle({corners.rbegin(), corners.rend()})) == 0)
        faces.insert(cycle(corners));
    }
  return faces;
}

} // namespace

double enclosed_volume(const LabelledMesh &shape, const std::set<std::string> &surfaces, double height) {
  const Mesh &mesh = shape.mesh;
  const auto rule = Element::of_faces(mesh).quadrature(5);
  double sum = 0;
  for (const std::string &surface : surfaces)
    for (Index f = 0; f < mesh.faces.size(); ++f)
      if (std::ranges::count(shape.labels.surfaces.at(surface), mesh.face_labels[f]) > 0)
        for (const ShapePoint &q : rule) {
          const Mat3 tangents = tangents_at(q, mesh.points, mesh.faces[f]);
          const Vec3 x = position_at(q, mesh.points, mesh.faces[f]);
          sum += q.weight * (x[2] - height) * cross(tangents[0], tangents[1])[2];
        }
  return sum;
}

double region_volume(const LabelledMesh &shape, const std::string &region) {
  const Mesh &mesh = shape.mesh;
  const auto rule = Element::of_cells(mesh).quadrature(5);
  double sum = 0;
  for (Index c = 0; c < mesh.cells.size(); ++c)
    if (std::ranges::count(shape.labels.regions.at(region), mesh.cell_labels[c]) > 0)
      for (const ShapePoint &q : rule)
        sum += q.weight * determinant(tangents_at(q, mesh.points, mesh.cells[c]));
  return sum;
}

void expect_sound(const LabelledMesh &shape) {
  const Mesh &mesh = shape.mesh;
  const Element &element = Element::of_cells(mesh);
  int n_inverted = 0;
  for (const Vec3 &node : element.nodes) {
    const ShapePoint q = element.at(node);
    for (Index c = 0; c < mesh.cells.size(); ++c)
      n_inverted += int(determinant(tangents_at(q, mesh.points, mesh.cells[c])) <= 0);
  }
  EXPECT_EQ(n_inverted, 0);
  EXPECT_EQ(std::set(mesh.cells.points.begin(), mesh.cells.points.end()).size(), mesh.points.size());

  std::set<std::vector<Index>> faces;
  for (Index f = 0; f < mesh.faces.size(); ++f)
    faces.insert(cycle({mesh.faces[f].begin(), mesh.faces[f].begin() + Element::of_faces(mesh).n_corners}));
  EXPECT_EQ(faces.size(), mesh.face_labels.size());
  EXPECT_TRUE(faces == unshared_faces(mesh));
}

} // namespace heart_em::test
