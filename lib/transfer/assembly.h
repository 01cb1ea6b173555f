#pragma once

#include "transfer/geodesics.h"
#include "transfer/settings.h"
#include "transfer/sites.h"
#include "transfer/sparse_rows.h"

#include <optional>

namespace heart_em {

/// Builds the matrices of an interpolant. Rows are this rank's points and columns the sources' global
/// numbers. Each row starts with its greatest weight, in an order that does not depend on the partition.
/// The constructor and the methods that make matrices are collective.
class Assembly {
public:
  struct Matrices {
    SparseRows at_sources;
    SparseRows at_destinations;
  };

  Assembly(const Communicator &ranks, std::vector<Vec3> sources, std::vector<Vec3> destinations,
           const GeodesicGraph &graph, const InterpolantSettings &settings);

  const Ownership &source_ownership() const { return source_ownership_; }
  Index n_merged_sources() const { return source_ownership_.n_total() - n_distinct_; }
  /// Gives each source the mean over those that coincide with it. Only one of these has a basis function.
  const SparseRows &merging() const { return merging_; }

  /// The values of the basis functions.
  Matrices basis();
  /// For the destinations at these positions, positive weights of the nearest sources. One that is far from
  /// all sources is an input_error. Call it after `basis`.
  SparseRows fringe(const std::vector<Index> &positions) const;

private:
  void merge_coincident_sources(double tolerance);
  void anchor_sites(const GeodesicGraph &graph);
  const EdgeList *graph() const { return graph_ ? &*graph_ : nullptr; }

  Communicator ranks_;
  InterpolantSettings settings_;
  Ownership source_ownership_;
  Ownership destination_ownership_;
  Sites sources_; ///< The distinct ones.
  Sites merged_;  ///< The others.
  Sites destinations_;
  std::optional<EdgeList> graph_;
  SparseRows merging_;
  Index n_distinct_ = 0;
  double spacing_guess_ = 0; ///< Sizes the first halos. No result depends on it.
  double farthest_allowed_ = 0;
};

} // namespace heart_em
