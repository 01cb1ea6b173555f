#pragma once

#include "electrophysiology/electrophysiology.h"
#include "heart/geometry.h"
#include "heart/long_axis.h"

namespace heart_em {

/// Where the zones and the segments of a case lie. Zones are numbered in the order of their names.
struct Atlas {
  std::optional<LongAxis> axis;
  ZoneMap coarse, fine;

  Atlas() = default;
  /// Serial. A zone that holds nothing, or two that contradict each other, are setting errors.
  Atlas(const Case &settings, const Geometry &geometry);
};

struct CellMark {
  std::int16_t segment = 0; ///< 0 outside the left ventricle.
  std::int16_t zone = 0;    ///< The one of the highest priority, counted from 1; or 0.
};

/// The atlas on this rank's cells.
struct Marks {
  std::optional<LongAxis> axis;
  std::vector<CellMark> mechanics;
  std::vector<std::vector<CellMark>> domains; ///< For all cells of each one's piece.
};

/// Collective. Only the root needs the fine mesh and its map. The solvers may be null.
Marks mark_cells(const Communicator &ranks, const Atlas &atlas, const Geometry &geometry, const Solid *solid,
                 const Electrophysiology *tissue);

} // namespace heart_em
