#include "mesher/smoothing.h"

#include "mesher/interface.h"
#include "mesher/soundness.h"

#include <algorithm>
#include <random>

namespace heart_em {

namespace {

class Smoother {
public:
  Smoother(Mesh &mesh, const DelaunayProblem &problem)
      : mesh_(mesh), problem_(problem), cells_at_(mesh.points.size()), normals_(mesh.points.size()) {
    for (Index c = 0; c < mesh.cells.size(); ++c)
      for (const Index p : mesh.cells[c])
        cells_at_[p].push_back(c);
    for (Index f = 0; f < mesh.faces.size(); ++f)
      for (const Index p : mesh.faces[f])
        normals_[p] += area_vector(mesh.points, mesh.faces[f]);
  }

  /// A random search, since the smallest angle is no smooth function of the position.
  void improve(Index p) {
    if (is_on_crease(mesh_.points[p], problem_.creases))
      return;
    double best = smallest_angle_at(p);
    for (const double reach : {0.3, 0.3, 0.2, 0.2, 0.1, 0.1, 0.05, 0.05}) {
      const Vec3 before = mesh_.points[p];
      mesh_.points[p] += random_step(p, reach * problem_.face_radius);
      const bool is_better =
          smallest_angle_at(p) > best && return_to_boundary(p) && smallest_angle_at(p) > best;
      if (is_better)
        best = smallest_angle_at(p);
      else
        mesh_.points[p] = before;
    }
  }

private:
  bool is_inner(Index p) const { return normals_[p] == Vec3{}; }

  double smallest_angle_at(Index p) const {
    double angle = 180;
    for (const Index c : cells_at_[p])
      angle = std::min(angle, smallest_dihedral_angle(mesh_.points, mesh_.cells[c]));
    return angle;
  }

  Vec3 random_step(Index p, double length) {
    const auto component = [&] { return double(random_()) / std::mt19937::max() - 0.5; };
    const Vec3 direction{component(), component(), component()};
    return length * normalized(is_inner(p) ? direction : cross(direction, normals_[p]));
  }

  bool return_to_boundary(Index p) {
    if (is_inner(p))
      return true;
    const Vec3 reach = 0.1 * problem_.face_radius * normalized(normals_[p]);
    const auto point = crossing(problem_, mesh_.points[p] - reach, mesh_.points[p] + reach);
    if (!point || point->domains[0] != DelaunayProblem::solid)
      return false;
    mesh_.points[p] = point->position;
    return true;
  }

  Mesh &mesh_;
  const DelaunayProblem &problem_;
  std::vector<std::vector<Index>> cells_at_;
  std::vector<Vec3> normals_; ///< Zero inside the solid.
  std::mt19937 random_{problem_.seed};
};

} // namespace

void widen_angles(Mesh &mesh, const DelaunayProblem &problem, double goal) {
  constexpr int n_sweeps = 12;
  Smoother smoother(mesh, problem);
  for (int sweep = 0; sweep < n_sweeps; ++sweep)
    for (Index c = 0; c < mesh.cells.size(); ++c)
      for (const Index p : mesh.cells[c]) {
        if (smallest_dihedral_angle(mesh.points, mesh.cells[c]) >= goal)
          break;
        smoother.improve(p);
      }
}

} // namespace heart_em
