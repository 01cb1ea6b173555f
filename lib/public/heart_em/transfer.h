#pragma once

#include <cstdint>
#include <memory>
#include <mpi.h>
#include <span>

// Interpolation between meshes that do not match, by rescaled, localised radial basis functions with geodesic
// distances: RL-RBF-G of Bucelli, Regazzoni, Dede' and Quarteroni.
//
// Points are given as x, y, z, x, y, z, ..., in any one unit. The sources, the destinations and the graph may
// each be spread over the ranks in any way. Constructors and `apply` are collective, and take the same
// options and number of fields on all ranks. Bad input throws the same std::runtime_error on all ranks. The
// communicator must outlive the object; nothing else is referred to.
namespace heart_em::transfer {

/// One rank's share of the mesh along which distances are measured. Shares may overlap, and may be empty.
struct Graph {
  std::span<const double> points;
  /// For each point, a number from 0 up that names it on all ranks. The numbers need not be consecutive.
  std::span<const std::int32_t> numbers;
  /// Positions among `points`, `points_per_cell` for each cell. Any two points of a cell are joined by an
  /// edge, so a cell with fewer points may repeat one.
  std::span<const std::int32_t> cells;
  int points_per_cell = 4;
};

struct Options {
  /// M, from 1 to 100: the support of a source is sized by its M-th nearest neighbour.
  int neighbors = 4;
  /// From 1 to 10: the radius of a support over the distance to that neighbour.
  double alpha = 2;
  /// Measure in straight lines, also across gaps (RL-RBF). The graph may then be empty.
  bool euclidean = false;
  /// Beta: the detour through the graph, in cell diameters, from which points count as further apart.
  double curvature_threshold = 0.5;
  /// Up to 0.01. Above 0, an inverse is kept without the weights below this, and `apply` solves nothing.
  double drop_tolerance = 0;
};

class Interpolant {
public:
  Interpolant(MPI_Comm ranks, std::span<const double> sources, std::span<const double> destinations,
              const Graph &graph, const Options &options = {});
  Interpolant(Interpolant &&) noexcept;
  Interpolant &operator=(Interpolant &&) noexcept;
  ~Interpolant();

  /// Field k at point i is values[i * n_fields + k].
  void apply(std::span<const double> at_sources, std::span<double> at_destinations, int n_fields = 1);

private:
  struct Implementation;
  std::unique_ptr<Implementation> implementation_;
};

/// The fields that carry a deformation gradient.
enum class Encoding {
  svd,  ///< Two rotations and three stretches. They jump where a principal direction passes 45 degrees.
  polar ///< One rotation and the logarithmic strain, which are smooth.
};

/// Interpolates deformation gradients so that their determinants stay positive.
class DeformationInterpolant {
public:
  DeformationInterpolant(MPI_Comm ranks, std::span<const double> sources,
                         std::span<const double> destinations, const Graph &graph,
                         const Options &options = {}, Encoding encoding = Encoding::svd);
  DeformationInterpolant(DeformationInterpolant &&) noexcept;
  DeformationInterpolant &operator=(DeformationInterpolant &&) noexcept;
  ~DeformationInterpolant();

  /// Nine numbers for each point, row by row. Those of the sources must have a positive determinant.
  void apply(std::span<const double> at_sources, std::span<double> at_destinations);

private:
  struct Implementation;
  std::unique_ptr<Implementation> implementation_;
};

} // namespace heart_em::transfer
