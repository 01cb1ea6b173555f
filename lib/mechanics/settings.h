#pragma once

#include "anatomy/anatomy.h"
#include "models/material/material.h"

namespace heart_em {

/// What holds a surface. Springs and dashpots act per reference area, along and across its reference normal.
struct Support {
  std::vector<std::string> fixed;
  double normal_stiffness = 0, normal_damping = 0;
  double tangential_stiffness = 0, tangential_damping = 0;

  void declare(Section &section);
};

/// The materials, by the groups of regions that share one.
struct Materials {
  static constexpr std::array<std::string_view, 8> names{"LA",     "LV",       "RA",     "RV",
                                                         "tissue", "arteries", "valves", "caps"};
  /// One for each name, and then any that only `group_of_cell` refers to.
  std::vector<Material> of_group;
  /// For each cell of the whole mesh; or empty, and the cells go by their regions.
  std::vector<int> group_of_cell;

  Materials();
  void declare(Section &section);
  static int group_of(Region region);
  /// The groups of some cells of the whole mesh, which have these regions.
  std::vector<int> groups_of(std::span<const Index> cells, std::span<const Region> regions) const;
};

enum class TimeScheme { bdf1, bdf2 };

struct NewtonSettings {
  double tolerance = 1e-7;
  int max_iterations = 200;
  bool keep_factorisation = true;

  void declare(Section &section);
};

struct MechanicsSettings {
  Materials materials;
  std::map<std::string, Support> supports;
  TimeScheme time_scheme = TimeScheme::bdf1;
  NewtonSettings solver;

  void declare(Section &section);
};

} // namespace heart_em
