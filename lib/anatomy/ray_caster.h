#pragma once

#include "mesh/topology.h"

#include <limits>

namespace heart_em {

/// Finds where rays meet the faces of a mesh, taken as flat between their corners.
class RayCaster {
public:
  struct Hit {
    Index face = no_index;
    double distance = std::numeric_limits<double>::infinity();
  };

  explicit RayCaster(const Mesh &mesh);

  /// The first face, met from either side, along a unit `direction`. The face `skipped` does not count.
  Hit cast(const Vec3 &origin, const Vec3 &direction, Index skipped = no_index) const;

private:
  struct Triangle {
    Vec3 corner, side_a, side_b;
    Index face;
  };
  /// A box round some triangles. Its first child follows it, and `next` follows all its descendants.
  struct Node {
    Vec3 low, high;
    Index first = 0, count = 0; ///< The triangles of a leaf.
    Index next = 0;
  };
  void build(Index first, Index count);

  std::vector<Triangle> triangles_;
  std::vector<Node> nodes_;
};

} // namespace heart_em
