#pragma once

#include "base/units.h"
#include "mesh_io/mesh_file.h"

#include <numbers>

namespace heart_em::test {

using units::mm;

constexpr double ball_volume(double radius) {
  return 4 * std::numbers::pi / 3 * radius * radius * radius;
}

/// Adds a sphere of triangles that are turned either way.
inline void add_sphere(SurfaceFile &surface, const Vec3 &centre, double radius, int label) {
  constexpr int n = 32;
  const Index first = Index(surface.points.size());
  surface.points.insert(surface.points.end(), {centre + Vec3{0, 0, radius}, centre - Vec3{0, 0, radius}});
  for (int i = 1; i < n; ++i)
    for (int j = 0; j < 2 * n; ++j) {
      const double down = i * std::numbers::pi / n, round = j * std::numbers::pi / n;
      surface.points.push_back(centre + radius * Vec3{std::sin(down) * std::cos(round),
                                                      std::sin(down) * std::sin(round), std::cos(down)});
    }
  const auto point = [&](int i, int j) {
    return first + (i % n == 0 ? i / n : 2 + (i - 1) * 2 * n + j % (2 * n));
  };
  for (int i = 1; i < n; ++i)
    for (int j = 0; j < 2 * n; ++j) {
      surface.triangles.push_back({point(i, j), point(i, j + 1), point(i - 1, j)});
      surface.triangles.push_back({point(i, j), point(i, j + 1), point(i + 1, j + 1)});
    }
  surface.labels.resize(surface.triangles.size(), label);
}

/// The volume of blood within the faces of a label, and a plane through the origin where they are open.
inline double held_volume(const Mesh &mesh, int label) {
  double volume = 0;
  for (Index face = 0; face < mesh.faces.size(); ++face)
    if (mesh.face_labels[face] == label)
      volume -= dot(centroid(mesh.points, mesh.faces[face]), area_vector(mesh.points, mesh.faces[face])) / 3;
  return volume;
}

inline double volume_of_label(const Mesh &mesh, int label) {
  double sum = 0;
  for (Index cell = 0; cell < mesh.cells.size(); ++cell)
    sum += mesh.cell_labels[cell] == label ? volume(mesh.points, mesh.cells[cell]) : 0;
  return sum;
}

} // namespace heart_em::test
