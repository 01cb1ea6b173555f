#pragma once

#include "anatomy/anatomy.h"

#include <optional>
#include <span>

namespace heart_em {

/// What a label of a segmentation or a surface stands for.
struct LabelMeaning {
  enum Matter {
    nothing,
    blood,
    solid, ///< A wall, a valve plate or caps.
    veins  ///< Of an atrium. They are left out, and the atrium gets a cap where they meet it.
  };
  Matter matter = nothing;
  Region region = Region::tissue;

  bool operator==(const LabelMeaning &) const = default;
  /// As in LV, LV_wall, mitral_valve, LA_veins or drop.
  std::string word() const;
};

/// The meanings that the user has given.
struct GivenMeanings {
  std::map<int, LabelMeaning> of_labels;
  bool ignores_others = false;

  /// From texts such as "500=LV", "420,421=LA" and "others=drop".
  static GivenMeanings parse(std::span<const std::string> texts);
  std::optional<LabelMeaning> of(int label) const;
};

/// The least thickness of the walls of some regions [m], from texts such as "RV=4mm".
std::map<Region, double> parse_walls(std::span<const std::string> texts);

} // namespace heart_em
