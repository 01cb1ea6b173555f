#pragma once

#include "base/geometry.h"
#include "parallel/communicator.h"

#include <functional>
#include <map>
#include <span>
#include <vector>

namespace heart_em {

/// Axis-aligned, and empty at first.
struct BoundingBox {
  Vec3 low{INFINITY, INFINITY, INFINITY};
  Vec3 high{-INFINITY, -INFINITY, -INFINITY};

  static BoundingBox around(std::span<const Vec3> points);
  /// Around the boxes of all ranks. Collective.
  BoundingBox united(const Communicator &ranks) const;
  BoundingBox widened(double margin) const;
  bool meets(const BoundingBox &other) const;
  bool holds(const Vec3 &x) const { return meets({x, x}); }
  double diagonal() const { return norm(high - low); }
};

/// Tells every rank, through a few boxes for each, which of its points the others need.
class Halo {
public:
  /// This rank needs all that lies within `reach` of its `centres`. Collective.
  Halo(const Communicator &ranks, std::vector<Vec3> centres, double reach);

  const Communicator &ranks() const { return ranks_; }
  double reach() const { return reach_; }

  /// Sends each rank the part that `make` builds from the positions of the `points` that it needs, and
  /// returns the parts for this rank. Collective.
  template <typename Make>
  auto deliver(std::span<const Vec3> points, const Make &make) const {
    std::map<int, decltype(make(std::vector<Index>()))> parts;
    for (const auto &[rank, positions] : needed(points))
      parts[rank] = make(positions);
    return exchange_with_others(ranks_, std::move(parts));
  }

  /// Communicator::exchange, but this rank's own part is not copied.
  template <typename T>
  static std::map<int, T> exchange_with_others(const Communicator &ranks, std::map<int, T> parts) {
    auto own = parts.extract(ranks.rank());
    parts = ranks.exchange(parts);
    parts.insert(std::move(own));
    return parts;
  }

private:
  std::map<int, std::vector<Index>> needed(std::span<const Vec3> points) const;

  Communicator ranks_;
  double reach_;
  std::vector<std::vector<BoundingBox>> boxes_; ///< By rank.
};

/// Works on the given positions among the centres, and returns those for which the halo was too narrow.
using HaloWork = std::function<std::vector<Index>(const Halo &, const std::vector<Index> &)>;

/// Runs `work` in ever wider halos, from `reach` on, until no centre is left. Collective.
void in_growing_halos(const Communicator &ranks, std::span<const Vec3> centres, double reach,
                      const HaloWork &work);

template <typename Items>
auto items_at(const Items &items, const std::vector<Index> &positions) {
  std::vector<typename Items::value_type> picked;
  picked.reserve(positions.size());
  for (const Index i : positions)
    picked.push_back(items[i]);
  return picked;
}

} // namespace heart_em
