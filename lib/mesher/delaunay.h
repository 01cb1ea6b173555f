#pragma once

#include "mesh/mesh.h"

#include <array>
#include <functional>

namespace heart_em {

/// A point of the interface between two domains.
struct InterfacePoint {
  Vec3 position;
  std::array<int, 2> domains;
};

/// What Delaunay refinement needs to know. Radii are those of the empty balls through cells and faces.
struct DelaunayProblem {
  /// 0 outside. The solid is `solid`; other numbers are cavities, which are filled as coarsely as can be.
  std::function<int(const Vec3 &)> domain_at;
  static constexpr int solid = 1;

  Vec3 centre;       ///< Of a ball that holds all domains.
  double radius = 0; ///< Of that ball.
  std::vector<InterfacePoint> first_points;
  std::vector<std::vector<Vec3>> creases; ///< Sharp edges to keep, as lines of points.

  double crease_edge = 0;
  double face_radius = 0;
  double face_distance = 0; ///< From the true interface.
  double face_angle = 0;    ///< The smallest [degrees].
  double cell_radius = 0;
  double cell_radius_per_edge = 0;
  std::size_t most_points = 0; ///< Refinement stops here, as it may not end by itself.

  double exude_below = 0; ///< Cells with a smaller dihedral angle are flipped away if they can be [degrees].
  unsigned seed = 0;
};

/// The cells of all domains, labelled by domain, without faces; none if refinement does not end. The same
/// problem gives the same mesh.
Mesh delaunay_mesh(const DelaunayProblem &problem);

} // namespace heart_em
