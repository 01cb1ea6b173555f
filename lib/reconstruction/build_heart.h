#pragma once

#include "reconstruction/label_source.h"
#include "reconstruction/meanings.h"

namespace heart_em {

struct HeartRecipe {
  GivenMeanings labels;
  std::map<Region, double> walls; ///< In place of the least thickness of some walls.
  /// Mean edges. By default they are 5 mm and 1.6 mm, and less in a heart smaller than an adult's.
  std::optional<double> size, fine_size;
};

struct BuiltHeart {
  MeshFile coarse, fine; ///< For the mechanics and the electrophysiology.
  LabelMap labels;       ///< Of both.
  /// Which label was taken for what, what was added, and the volumes of the cavities, as sentences.
  std::vector<std::string> notes;
};

/// Meshes a heart from its labels, and adds the walls, valve plates and caps that it lacks. What is ambiguous
/// is an input error.
BuiltHeart build_heart(const LabelSource &source, const HeartRecipe &recipe);

} // namespace heart_em
