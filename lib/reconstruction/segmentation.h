#pragma once

#include "imaging/level_set.h"
#include "reconstruction/label_source.h"
#include "reconstruction/meanings.h"

namespace heart_em {

/// The labels of an image or a surface on cubic voxels round the heart, without specks.
struct Segmentation {
  /// The voxels of one label, or of a hollow that was found.
  struct Part {
    std::optional<int> label;
    std::optional<LabelMeaning> meaning;
    bool is_given = false; ///< Whether the meaning is the user's.

    bool is(LabelMeaning::Matter matter) const { return meaning && meaning->matter == matter; }
  };
  using PartFilter = std::function<bool(int)>;

  std::vector<Part> parts;     ///< Part 0 is the background.
  Voxels<std::uint8_t> voxels; ///< The part of each.
  /// One millimetre of an adult human's heart, in which all our default lengths are given [m]. It is less in
  /// a smaller heart.
  double mm = 0;
  double blur = 0; ///< The width that hides the steps of the source's voxels.
  std::vector<std::string> notes;

  /// The voxels of the chosen parts, on a grid with room for a wall round them.
  VoxelMask mask_of(const PartFilter &is_chosen) const;
  /// As in "label 3 at (1, 2, 3) mm".
  std::string describe(int part) const;
};

Segmentation segment(const LabelSource &source, const GivenMeanings &given);

} // namespace heart_em
