#pragma once

#include "base/geometry.h"

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace heart_em {

/// A segmentation with voxels of any shape and orientation. Lengths are in metres.
struct LabelImage {
  std::array<int, 3> counts{};
  Vec3 origin;             ///< The centre of the first voxel.
  Mat3 steps;              ///< Each row leads from a voxel to the next along one index.
  std::vector<int> labels; ///< With the first index running fastest. The background is 0.
  std::vector<std::string> notes;

  Vec3 position(std::size_t voxel) const {
    const std::size_t row = voxel / counts[0], slice = row / counts[1];
    return origin +
           transpose(steps) * Vec3{double(voxel % counts[0]), double(row % counts[1]), double(slice)};
  }
};

/// Reads NIfTI-1 or NIfTI-2, placed by its sform or else its qform. `metres_per_unit` replaces the header's
/// unit. Anything wrong with the file is an input error.
LabelImage read_nifti(const std::filesystem::path &file, std::optional<double> metres_per_unit = {});

} // namespace heart_em
