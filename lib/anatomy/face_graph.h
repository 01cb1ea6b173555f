#pragma once

#include "anatomy/heart_parts.h"
#include "mesh/topology.h"

namespace heart_em {

/// Some faces of a mesh, and which of them meet at an edge of just two. They go by their places in `faces`.
struct FaceGraph {
  FaceGraph(const Mesh &mesh, IndexSet chosen);

  /// The places that can be reached from `seeds` by steps that are allowed, nearest first.
  std::vector<Index> spread(std::vector<Index> seeds,
                            const std::function<bool(Index from, Index to)> &allows = {}) const;

  IndexSet faces;
  Connectivity across; ///< The neighbour behind the edge that starts at each corner, or `no_index`.
};

/// The pieces that some faces form through edges of just two of them.
std::vector<IndexSet> patches_of(const Mesh &mesh, const IndexSet &faces);

/// A place where a surface narrows between two large parts.
struct Neck {
  Vec3 centre;
  double width = 0;
  IndexSet faces; ///< Those on both sides of the narrowest line.
};

/// The neck of a surface, if it has one that is under a quarter as wide as a sphere of the same area.
std::optional<Neck> find_neck(const Mesh &mesh, const IndexSet &faces);

} // namespace heart_em
