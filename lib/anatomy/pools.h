#pragma once

#include "anatomy/heart_parts.h"
#include "anatomy/ray_caster.h"

// Where a solid holds blood, told from its shape alone. The faces of the mesh must be its boundary.
namespace heart_em {

/// A hole in the lining of a cavity.
struct Opening {
  IndexSet rim;
  Vec3 centre;
  Vec3 area; ///< It points out of the cavity.

  /// Of a disc of the same area.
  double radius() const;
};

struct Pool {
  IndexSet faces;
  std::vector<Opening> openings; ///< The widest first.
  /// With each opening closed by a fan to its centre. It is negative if the faces hold solid.
  double volume = 0;

  /// Of a ball of the same volume.
  double radius() const;
};

Pool pool_of(const Mesh &mesh, IndexSet faces);

/// What a mere bubble or pit among these faces may hold: about 2 mL in a whole human heart.
double bubble_volume(const Mesh &mesh, const IndexSet &faces);

/// The closed hollows and the deep open ones that some faces line, the largest first.
std::vector<Pool> find_pools(const Mesh &mesh, const RayCaster &rays, const IndexSet &faces);

/// The other side of the wall behind a face.
RayCaster::Hit behind(const Mesh &mesh, const RayCaster &rays, Index face);

/// The median by area, behind these faces.
double wall_thickness(const Mesh &mesh, const RayCaster &rays, const IndexSet &faces);

} // namespace heart_em
