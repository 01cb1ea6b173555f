#pragma once

#include "base/geometry.h"

#include <memory>
#include <span>
#include <vector>

namespace heart_em {

/// An R-tree of points. Queries give positions in the list of points, and are valid until the next query.
class PointTree {
public:
  struct Hit {
    Index point;
    double distance;
  };

  explicit PointTree(std::span<const Vec3> points);
  ~PointTree();

  /// The nearest first. Fewer than `count` if there are no more.
  const std::vector<Hit> &nearest(const Vec3 &x, int count);
  /// In no particular order.
  const std::vector<Hit> &within(const Vec3 &x, double radius);

private:
  struct Tree;
  std::unique_ptr<Tree> tree_;
  std::vector<Hit> hits_;
};

} // namespace heart_em
