#pragma once

#include "imaging/voxels.h"

namespace heart_em {

/// Evenly spread unit vectors. The second half are the opposites of the first.
std::vector<Vec3> spread_directions(int count);

/// Lines of sight among the voxels of a mask.
class Sight {
public:
  explicit Sight(const VoxelMask &obstacles);

  /// The distance from a voxel to the nearest obstacle.
  double clearance(Index voxel) const { return clearances_[voxel] * clearances_.grid.spacing; }
  /// The first obstacle from a voxel along a unit vector, or -1.
  Index first_obstacle(Index voxel, const Vec3 &direction) const;

private:
  Voxels<float> clearances_; ///< In voxels.
};

} // namespace heart_em
