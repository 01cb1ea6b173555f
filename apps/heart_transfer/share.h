#pragma once

#include "apps/heart_transfer/vtu_file.h"
#include "transfer/graph.h"
#include "transfer/halo.h"

namespace heart_em {

/// What one rank works on.
struct Share {
  std::vector<Vec3> sources;
  std::vector<double> values;
  int n_components = 1;
  std::vector<Vec3> destinations;
  std::vector<Index> positions; ///< Of the destinations in their file.

  std::vector<Vec3> graph_points;
  std::vector<Index> graph_numbers;
  std::vector<Index> cells;
  int points_per_cell = 1;

  GeodesicGraph graph() const { return {graph_points, graph_numbers, cells, points_per_cell}; }
  void members(auto &visit) {
    visit(sources, values, n_components, destinations, positions, graph_points, graph_numbers, cells,
          points_per_cell);
  }
};

/// Cuts a transfer into compact shares.
class Sharing {
public:
  /// `graph` is null for the Euclidean distance. It and the `field` must outlive this.
  Sharing(const VtuFile &from, const VtuField &field, const VtuFile &to, const VtuFile *graph);

  std::size_t n_sources() const { return sources_.order.size(); }
  std::size_t n_destinations() const { return destinations_.order.size(); }
  /// With those that are left out.
  std::size_t n_sites() const { return destinations_.points.size(); }
  /// The extent of the destinations over that of the sources.
  double size_ratio() const { return destinations_.box().diagonal() / sources_.box().diagonal(); }
  Share share(int rank, int n_ranks) const;

private:
  struct Cloud {
    std::vector<Vec3> points;
    std::vector<Index> order; ///< Of those that take part.

    explicit Cloud(std::vector<Vec3> sites);
    BoundingBox box() const;
    std::vector<Index> positions(int rank, int n_ranks) const;
  };

  void add_cells(const std::vector<Index> &positions, Share &share) const;

  const VtuField &field_;
  const VtuFile *graph_;
  Cloud sources_, destinations_, cell_centres_;
  std::vector<Index> cells_;
};

} // namespace heart_em
