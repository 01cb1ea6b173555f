#pragma once

#include "parallel/communicator.h"
#include "transfer/graph.h"
#include "transfer/settings.h"

#include <functional>
#include <memory>
#include <span>

namespace heart_em {

/// Rescaled, localised radial basis function interpolation between two sets of points, with geodesic
/// distances: RL-RBF-G of Bucelli, Regazzoni, Dede' and Quarteroni.
///
/// The sources, the destinations and the graph may each be spread over the ranks in any way. The constructor
/// and all methods that take values are collective. No call depends on an earlier one, so a checkpoint
/// needs nothing from here.
class Interpolant {
public:
  /// Over all ranks.
  struct Statistics {
    Index n_merged_sources = 0;      ///< Coincided with another source.
    Index n_fringe_destinations = 0; ///< Hardly in any support, and given a wider one of their own.
    double least_unity = 0;          ///< The interpolant of 1 at the other destinations, before rescaling.
    double greatest_unity = 0;
    bool keeps_inverse = false; ///< False if `drop_tolerance` is 0, or the inverse is not sparse.
    double n_weights = 0;       ///< Matrix entries kept.
  };
  /// Takes the fields, interleaved, at some of this rank's destinations.
  using Sink = std::function<void(std::span<const Index> destinations, std::span<const double> values)>;

  /// Keeps no reference to its arguments. The graph is not used with the Euclidean distance.
  Interpolant(const Communicator &ranks, std::span<const Vec3> sources, std::span<const Vec3> destinations,
              const GeodesicGraph &graph, const InterpolantSettings &settings);
  Interpolant(Interpolant &&) noexcept;
  Interpolant &operator=(Interpolant &&) noexcept;
  ~Interpolant();

  /// Field k at point i is values[i * n_fields + k].
  void apply(std::span<const double> at_sources, std::span<double> at_destinations, int n_fields = 1) const;
  /// The same, handing over the results in batches that stay in cache.
  void stream(std::span<const double> at_sources, int n_fields, const Sink &sink) const;
  /// Hands over, for each destination, the values of the source that is nearest in units of its radius.
  void stream_nearest(std::span<const double> at_sources, int n_fields, const Sink &sink) const;

  const Statistics &statistics() const;

private:
  struct Operator;
  std::unique_ptr<Operator> operator_;
};

} // namespace heart_em
