#pragma once

#include "reconstruction/label_source.h"
#include "reconstruction/meanings.h"

namespace heart_em {

/// The mean edges of the two meshes, in an adult's millimetres. They are less in a smaller heart.
constexpr double usual_size = 5, usual_fine_size = 1.6;

struct HeartRecipe {
  GivenMeanings labels;
  std::map<Region, double> walls; ///< In place of the least thickness of some walls.
  std::optional<double> size, fine_size;
  bool has_fine_mesh = true; ///< Without, the coarse mesh stands for both, which is much quicker.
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
