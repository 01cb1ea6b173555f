#pragma once

#include "transfer/graph.h"
#include "transfer/halo.h"

#include <array>
#include <unordered_map>
#include <vector>

namespace heart_em {

/// A part of the graph as a list of edges.
struct EdgeList {
  std::vector<Vec3> points;
  std::vector<Index> numbers;
  std::vector<float> longest_edges;        ///< At each point, counting edges that leave this part.
  std::vector<std::array<Index, 2>> edges; ///< Positions in `points`.

  /// Leaves out the points that are in no cell.
  static EdgeList of(const GeodesicGraph &graph);
  /// The part that joins the points at these positions.
  EdgeList among(const std::vector<Index> &positions) const;
  void members(auto &visit) { visit(points, numbers, longest_edges, edges); }
};

/// Shortest paths in the part of the graph that lies in a halo, by a Dijkstra search that goes only as far
/// as each question needs and resumes for the next.
class Geodesics {
public:
  /// Collective.
  Geodesics(const Halo &halo, const EdgeList &share);

  /// The vertex with this global number, or -1 if it is outside the halo.
  Index vertex(Index number) const;
  const Vec3 &point(Index vertex) const { return points_[vertex]; }
  double longest_edge(Index vertex) const { return longest_edges_[vertex]; }

  void start_at(Index vertex);
  /// The length of the shortest path to `vertex`, or of any path no longer than `short_enough`. Infinite
  /// if it exceeds `limit`.
  double path_to(Index vertex, double short_enough, double limit);

private:
  struct Arc {
    Index to;
    float length;
  };

  void reach(Index vertex, double length);

  std::unordered_map<Index, Index> vertices_;
  std::vector<Vec3> points_;
  std::vector<float> longest_edges_;
  std::vector<std::size_t> first_arc_;
  std::vector<Arc> arcs_;

  std::vector<double> lengths_; ///< Of the best path so far.
  std::vector<Index> touched_;
  std::vector<std::pair<double, Index>> front_; ///< A heap, nearest on top.
};

} // namespace heart_em
