#pragma once

#include "base/geometry.h"

#include <algorithm>
#include <array>
#include <vector>

// Values on a grid of cubic voxels along the axes of space. Lengths are in metres.
namespace heart_em {

/// The least box round the points that were added.
struct Bounds {
  Vec3 low{HUGE_VAL, HUGE_VAL, HUGE_VAL}, high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};

  void add(const Vec3 &x) {
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], x[axis]);
      high[axis] = std::max(high[axis], x[axis]);
    }
  }
  bool is_empty() const { return low[0] > high[0]; }
  double volume() const { return (high[0] - low[0]) * (high[1] - low[1]) * (high[2] - low[2]); }
  double longest_edge() const { return std::ranges::max((high - low).entries); }
};

using VoxelPlace = std::array<int, 3>;

/// Voxels are numbered with x running fastest.
struct VoxelGrid {
  Vec3 origin; ///< The centre of the first voxel.
  double spacing = 1;
  VoxelPlace counts{};

  /// Covers a box, a margin and two more voxels. Grids of one spacing share their voxels, whose centres keep
  /// off round coordinates, where faces tend to lie.
  static VoxelGrid around(const Bounds &box, double margin, double spacing) {
    constexpr Vec3 shift{0.4142135, 0.7320508, 0.2360679};
    VoxelGrid grid{{}, spacing, {}};
    for (int axis = 0; axis < 3; ++axis) {
      grid.origin[axis] = spacing * (std::floor((box.low[axis] - margin) / spacing) - 3 + shift[axis]);
      grid.counts[axis] = int((box.high[axis] + margin - grid.origin[axis]) / spacing) + 4;
    }
    return grid;
  }

  Index size() const { return counts[0] * counts[1] * counts[2]; }
  std::array<Index, 3> strides() const { return {1, counts[0], counts[0] * counts[1]}; }
  double voxel_volume() const { return spacing * spacing * spacing; }

  Index number(const VoxelPlace &at) const { return at[0] + counts[0] * (at[1] + counts[1] * at[2]); }
  VoxelPlace place(Index voxel) const {
    return {voxel % counts[0], voxel / counts[0] % counts[1], voxel / (counts[0] * counts[1])};
  }
  Vec3 position(const VoxelPlace &at) const {
    return origin + spacing * Vec3{double(at[0]), double(at[1]), double(at[2])};
  }
  Vec3 position(Index voxel) const { return position(place(voxel)); }
  Vec3 far_corner() const { return position(size() - 1); }

  /// The voxel that holds a point, or else the nearest.
  VoxelPlace place_at(const Vec3 &x) const {
    const auto along = [&](int axis) {
      return int(std::clamp((x[axis] - origin[axis]) / spacing + 0.5, 0.0, counts[axis] - 1.0));
    };
    return {along(0), along(1), along(2)};
  }
  bool is_on_border(const VoxelPlace &at) const {
    return at[0] == 0 || at[1] == 0 || at[2] == 0 || at[0] + 1 == counts[0] || at[1] + 1 == counts[1] ||
           at[2] + 1 == counts[2];
  }

  /// Calls `visit(voxel, position)` in the order of the numbers.
  void for_each(const auto &visit) const {
    Index voxel = 0;
    for (int k = 0; k < counts[2]; ++k)
      for (int j = 0; j < counts[1]; ++j)
        for (int i = 0; i < counts[0]; ++i)
          visit(voxel++, position({i, j, k}));
  }
  /// Calls `visit(other)` for the voxels that share a face with this one.
  void for_neighbours(Index voxel, const auto &visit) const {
    const VoxelPlace at = place(voxel);
    for (int axis = 0; axis < 3; ++axis) {
      if (at[axis] > 0)
        visit(voxel - strides()[axis]);
      if (at[axis] + 1 < counts[axis])
        visit(voxel + strides()[axis]);
    }
  }
};

template <typename Value>
struct Voxels {
  VoxelGrid grid;
  std::vector<Value> values;

  Voxels() = default;
  explicit Voxels(const VoxelGrid &grid, Value value = {}) : grid(grid), values(grid.size(), value) {}

  Value &operator[](Index voxel) { return values[voxel]; }
  const Value &operator[](Index voxel) const { return values[voxel]; }
  /// Of the voxel that holds a point, or else of the nearest.
  const Value &at(const Vec3 &x) const { return values[grid.number(grid.place_at(x))]; }
};

using VoxelMask = Voxels<std::uint8_t>;

/// The values of `function(voxel, position)`.
template <typename Value>
Voxels<Value> tabulate(const VoxelGrid &grid, const auto &function) {
  Voxels<Value> result(grid);
  grid.for_each([&](Index voxel, const Vec3 &x) { result[voxel] = static_cast<Value>(function(voxel, x)); });
  return result;
}

/// The voxels for which `holds(voxel)` is true.
VoxelMask mask_where(const VoxelGrid &grid, const auto &holds) {
  return tabulate<std::uint8_t>(grid, [&](Index voxel, const Vec3 &) { return bool(holds(voxel)); });
}

} // namespace heart_em
