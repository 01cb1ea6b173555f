#pragma once

#include "anatomy/point_finder.h"
#include "mesh/element.h"
#include "mesh/topology.h"

namespace heart_em {

/// A place in a mesh: a cell, and the values of its shape functions there.
struct CellPlace {
  Index cell = no_index;
  std::vector<double> weights;
};

/// Finds places in a mesh of any element, which must outlive it.
class CellFinder {
public:
  explicit CellFinder(const Mesh &mesh);

  /// The place of this position, or one close to it if it lies outside the mesh.
  CellPlace find(const Vec3 &position) const;

private:
  struct Candidate {
    Index cell;
    Vec3 coordinates;
    double outside; ///< How far the coordinates lie outside the reference cell; negative inside.
  };
  Candidate try_cell(Index cell, const Vec3 &position) const;
  Candidate best_around(std::span<const Index> points, const Vec3 &position, Candidate best) const;

  const Mesh &mesh_;
  const Element &element_;
  ShapePoint centre_;
  PointFinder points_;
  Incidence cells_at_;
};

} // namespace heart_em
