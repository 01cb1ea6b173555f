#pragma once

#include "base/geometry.h"

#include <span>

namespace heart_em {

/// One rank's share of the mesh along which distances are measured. Shares may overlap, and may be empty.
struct GeodesicGraph {
  std::span<const Vec3> points;
  /// For each point, a number that names it on all ranks. The numbers need not be consecutive.
  std::span<const Index> numbers;
  /// Positions in `points`, `points_per_cell` for each cell. Any two points of a cell are joined by an edge,
  /// so a cell with fewer points may repeat one.
  std::span<const Index> cells;
  int points_per_cell = 4;
};

} // namespace heart_em
