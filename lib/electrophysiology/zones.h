#pragma once

#include "electrophysiology/settings.h"

namespace heart_em {

/// What a region of the parameter file changes of the cells and of conduction.
struct TissueChanges {
  std::string cell;
  std::map<std::string, double> constants, factors;
  ConductionSettings conduction, fast_layer;
  std::optional<double> conductivity_factor;

  void declare(Section &section);
  bool changes_cells() const { return !cell.empty() || !constants.empty() || !factors.empty(); }
  bool changes_conduction() const {
    return conduction.is_given() || fast_layer.is_given() || conductivity_factor;
  }
};

/// Where the regions of the parameter file lie on a mesh. The code calls them zones, as a Region is a part of
/// the anatomy.
struct ZoneMap {
  /// The distinct sets of zones that hold a cell, each by rising priority. The first is the empty set.
  std::vector<std::vector<int>> overlays{{}};
  /// Empty if there are no zones.
  std::vector<int> overlay_of_cell;

  int overlay_at(Index cell) const { return overlay_of_cell.empty() ? 0 : overlay_of_cell[cell]; }
  void members(auto &visit) { visit(overlays, overlay_of_cell); }
};

struct TissueZones {
  struct Zone {
    std::string key; ///< Of its settings.
    TissueChanges changes;
  };
  std::vector<Zone> zones;
  ZoneMap map;
};

} // namespace heart_em
