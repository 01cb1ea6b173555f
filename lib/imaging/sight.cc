#include "imaging/sight.h"

#include "imaging/level_set.h"

#include <numbers>

namespace heart_em {

std::vector<Vec3> spread_directions(int count) {
  constexpr double golden_angle = 2 * std::numbers::pi / (1 + std::numbers::phi);
  std::vector<Vec3> directions(count);
  for (int i = 0; i < count / 2; ++i) {
    const double z = (2.0 * i + 1) / count, aside = std::sqrt(1 - z * z);
    directions[i] = {aside * std::cos(i * golden_angle), aside * std::sin(i * golden_angle), z};
    directions[i + count / 2] = -directions[i];
  }
  return directions;
}

Sight::Sight(const VoxelMask &obstacles) {
  const Voxels<Index> nearest = nearest_voxels(obstacles);
  const VoxelGrid &grid = obstacles.grid;
  clearances_ = tabulate<float>(grid, [&](Index voxel, const Vec3 &x) {
    return nearest[voxel] < 0 ? grid.size() : norm(x - grid.position(nearest[voxel])) / grid.spacing;
  });
}

Index Sight::first_obstacle(Index voxel, const Vec3 &direction) const {
  const VoxelGrid &grid = clearances_.grid;
  const VoxelPlace start = grid.place(voxel);
  for (double reach = 0; clearances_[voxel] > 0;) {
    reach += std::max(clearances_[voxel] - 0.7, 0.7);
    VoxelPlace at;
    for (int axis = 0; axis < 3; ++axis) {
      const double along = start[axis] + 0.5 + reach * direction[axis];
      if (along < 0 || along >= grid.counts[axis])
        return -1;
      at[axis] = int(along);
    }
    voxel = grid.number(at);
  }
  return voxel;
}

} // namespace heart_em
