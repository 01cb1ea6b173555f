#include "mesher/centring.h"

#include "mesh/topology.h"
#include "mesher/soundness.h"

#include <algorithm>

namespace heart_em {
namespace {

/// The mean level over a face, by a rule that is exact for quadratics.
double mean_level(const Mesh &mesh, Index face, const std::function<double(const Vec3 &)> &level) {
  const Vec3 centre = centroid(mesh.points, mesh.faces[face]);
  double sum = 0;
  for (const Index point : mesh.faces[face])
    sum += level(0.5 * (centre + mesh.points[point]));
  return sum / 3;
}

/// The step along the normal that cancels the mean level of the faces round a point.
Vec3 centring_step(const Mesh &mesh, std::span<const Index> faces, std::span<const double> levels) {
  constexpr double least_flatness = 0.5;
  Vec3 normal;
  double area = 0, gap = 0;
  for (const Index face : faces) {
    const Vec3 part = area_vector(mesh.points, mesh.faces[face]);
    normal += part;
    area += norm(part);
    gap += norm(part) * levels[face];
  }
  return norm(normal) > least_flatness * area ? -gap / area * normalized(normal) : Vec3{};
}

} // namespace

void centre_boundary(Mesh &mesh, const std::function<double(const Vec3 &)> &level, const Creases &creases) {
  constexpr double good_angle = 1.5 * least_dihedral_angle;
  const Incidence faces_at(mesh.faces, mesh.n_points()), cells_at(mesh.cells, mesh.n_points());
  const auto angle_at = [&](Index point) {
    double angle = good_angle;
    for (const Index cell : cells_at[point])
      angle = std::min(angle, smallest_dihedral_angle(mesh.points, mesh.cells[cell]));
    return angle;
  };
  std::vector<double> levels(mesh.faces.size());
  for (int sweep = 0; sweep < 2; ++sweep) {
    for (Index face = 0; face < mesh.faces.size(); ++face)
      levels[face] = mean_level(mesh, face, level);
    for (Index point = 0; point < mesh.n_points(); ++point) {
      const Vec3 before = mesh.points[point], step = centring_step(mesh, faces_at[point], levels);
      if (step == Vec3{} || is_on_crease(before, creases))
        continue;
      const double angle = angle_at(point);
      mesh.points[point] += step;
      if (angle_at(point) < angle)
        mesh.points[point] = before;
    }
  }
}

} // namespace heart_em
