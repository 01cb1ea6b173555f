#pragma once

#include "transfer/halo.h"

#include <vector>

namespace heart_em {

/// Each rank owns a run of the global numbers, in the order of the ranks.
class Ownership {
public:
  /// Collective.
  Ownership(const Communicator &ranks, Index n_owned);

  const Communicator &ranks() const { return ranks_; }
  Index first() const { return firsts_[ranks_.rank()]; }
  Index n_owned() const { return firsts_[ranks_.rank() + 1] - first(); }
  Index n_total() const { return firsts_.back(); }
  bool owns(Index number) const { return number >= first() && number < first() + n_owned(); }
  int owner(Index number) const;

private:
  Communicator ranks_;
  std::vector<Index> firsts_;
};

/// Source or destination points.
struct Sites {
  std::vector<Vec3> points;
  std::vector<Index> numbers;
  std::vector<Index> anchors; ///< The number of the nearest vertex of the graph, if there is a graph.

  Sites at(const std::vector<Index> &positions) const;
  /// The sites of all ranks that lie in this rank's halo. Collective.
  Sites in(const Halo &halo) const;
  /// Sets the anchors. `reach` is a first guess of how far they can be. Collective.
  void anchor_to(const Communicator &ranks, const Sites &vertices, double reach);
  void members(auto &visit) { visit(points, numbers, anchors); }
};

/// The positions of the points along a Morton curve, on which neighbours in space are mostly close.
std::vector<Index> locality_order(std::span<const Vec3> points);

/// An order of sites that does not depend on the partition, unless they coincide.
bool precedes(const Sites &sites, Index a, Index b);

} // namespace heart_em
