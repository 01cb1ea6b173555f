#pragma once

#include "transfer/geodesics.h"
#include "transfer/point_tree.h"
#include "transfer/sites.h"

#include <optional>

namespace heart_em {

/// The distance from one centre at a time to the points of a halo.
///
/// It is the straight distance plus the detour through the graph, as far as that exceeds beta cell
/// diameters. Unlike a switch between the two distances it is continuous, which keeps the matrix regular.
class Metric {
public:
  /// The Euclidean distance if `graph` is null. Collective.
  Metric(const Halo &halo, const EdgeList *graph, double beta);

  /// False if the halo is too narrow to hold the anchor.
  bool centre_on(const Sites &sites, Index i);
  const Vec3 &centre() const { return centre_; }
  /// Whether the halo holds all that decides the distances up to `radius`.
  bool sees(double radius) const;

  /// The vertices for the anchors of these sites.
  std::vector<Index> vertices_of(const Sites &sites) const;
  /// To a point at this `straight` distance and anchored at `vertex`. May be infinite if above `radius`.
  double distance(double straight, Index vertex, double radius);

private:
  double longest_path(double radius) const;

  std::optional<Geodesics> geodesics_;
  double beta_;
  double reach_;
  Vec3 centre_;
  Index anchor_ = -1;
};

/// The sites in a halo, to be searched around the centre of a metric. A query gives nothing if the halo
/// is too narrow to answer it.
class Neighborhood {
public:
  using Hit = PointTree::Hit;

  /// Collective.
  Neighborhood(const Halo &halo, const Sites &owned, Metric &metric);

  const Sites &sites() const { return sites_; }
  PointTree &tree() { return tree_; }

  /// The distance to the k-th nearest site, but at most twice that of the k-th nearest in a straight line.
  std::optional<double> kth_distance(int k);
  /// The sites nearer than `radius`. The metric must see that far.
  const std::vector<Hit> &within(double radius);

private:
  Metric &metric_;
  Sites sites_;
  std::vector<Index> vertices_;
  PointTree tree_;
  std::vector<Hit> hits_;
};

} // namespace heart_em
