#pragma once

#include "base/geometry.h"

#include <memory>
#include <span>
#include <vector>

namespace heart_em {

/// Finds the nearest of a set of points, which must not be empty.
class PointFinder {
public:
  explicit PointFinder(std::span<const Vec3> points);
  PointFinder(std::span<const Vec3> points, std::span<const Index> chosen);
  ~PointFinder();

  /// Its place in `points`.
  Index nearest(const Vec3 &position) const { return nearest(position, 1)[0]; }
  /// The places of at most `count` nearest ones, in any order.
  std::vector<Index> nearest(const Vec3 &position, int count) const;

private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
};

} // namespace heart_em
