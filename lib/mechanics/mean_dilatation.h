#pragma once

#include "linear_algebra/block_matrix.h"
#include "mechanics/subdomain.h"
#include "models/material/material.h"

#include <optional>

namespace heart_em {

/// The volumetric energy of the mean J over patches of cells, which does not lock. A patch is one cell; for
/// linear tetrahedra it is a quarter of each cell of one material round a vertex (Bonet and Burton 1998).
class MeanDilatation {
public:
  /// `groups` holds each local cell's place in `materials`.
  MeanDilatation(const Subdomain &part, std::span<const Material> materials, std::span<const int> groups);

  /// Whether a material has an averaged bulk modulus.
  bool is_used() const { return n_averaged_ > 0; }
  /// Collective, as is `update`.
  void set_reference(std::span<const double> cell_volumes);
  /// Returns the mean stress of each cell.
  std::span<const double> update(std::span<const double> cell_volumes);

  /// The sets of points that the tangent couples.
  std::vector<std::span<const Index>> cliques() const;
  /// `volume_slopes` holds the derivatives of each cell's volume by its points, at the last update.
  void add_tangent(std::span<const Vec3> volume_slopes, BlockMatrix &matrix) const;

private:
  struct Patch {
    const Material *material = nullptr; ///< None where the patch has no cell on this rank.
    double reference_volume = 0;
    double J = 1;
  };
  /// Cells whose summed volume enters the tangent with one stiffness.
  struct Cluster {
    std::vector<Index> cells, points;
    Index patch;
    double share; ///< Of the patch's bulk modulus.
  };

  void make_clusters();
  std::vector<double> patch_volumes(std::span<const double> cell_volumes) const;

  const Subdomain &part_;
  int n_averaged_ = 0;
  std::vector<Index> cells_; ///< Those of the averaged materials.
  Connectivity patches_of_;  ///< For each of those cells.
  std::vector<Patch> patches_;
  std::vector<Cluster> clusters_;
  std::optional<GhostExchange> exchange_; ///< Only for patches round vertices.
  std::vector<double> reference_cell_volumes_, mean_stress_;
};

} // namespace heart_em
