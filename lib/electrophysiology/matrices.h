#pragma once

#include "mesh/piece.h"

namespace heart_em {

/// The passive electrical properties of the cells of a mesh.
struct Conduction {
  std::vector<Mat3> frames;        ///< As Microstructure::frames.
  std::vector<Vec3> diffusivities; ///< Along the rows of the frame [m^2/s].
  double mass_lumping = 0;         ///< The share of the mass that is moved onto the diagonal.

  void members(auto &visit) { visit(frames, diffusivities, mass_lumping); }
};

/// All that conduction sees of a deformation: C = F^T F and J, as (C00, C11, C22, J, C01, C02, C12, 0).
struct StrainMetric {
  static constexpr int width = 8;
  float entries[width]{1, 1, 1, 1, 0, 0, 0, 0};

  static StrainMetric of(const Mat3 &F);
};

/// The owned rows of the mass matrix M and of K, the stiffness matrix times the time step.
///
/// With C and J constant in a cell, its matrices are sums of four fixed ones, with the weights J / stretch^2
/// for the three directions and J for the mass. These are integrated once, so that an update costs the same
/// few operations per pair of points on every element.
class DiffusionMatrices {
public:
  /// The entries of K and M between two points. K's diagonal is minus the sum of the rest of its row.
  struct Coupling {
    float stiffness = 0;
    float mass = 0;
  };

  DiffusionMatrices(const MeshPiece &piece, const Conduction &conduction, double step);
  /// `metrics` are given at all points of the piece.
  void update(std::span<const StrainMetric> metrics);

  Index n_rows() const { return n_rows_; }
  /// The other points that a row couples to, rising, and where their entries are in `couplings()`.
  std::span<const Index> columns(Index row) const { return part(columns_, row); }
  std::span<const Index> links(Index row) const { return part(links_, row); }
  /// The first one is zero, and belongs to no row.
  std::span<const Coupling> couplings() const { return couplings_; }
  std::span<const float> mass_diagonal() const { return std::span(mass_diagonal_).first(n_rows_); }

private:
  /// Fibre, sheet, normal and mass.
  using Float4 = float __attribute__((vector_size(16)));
  struct Terms {
    Float4 value{};
  };
  /// The x, y and z components of the three directions.
  struct Directions {
    Float4 x, y, z;
  };

  std::span<const Index> part(const std::vector<Index> &entries, Index row) const {
    return std::span(entries).subspan(row_starts_[row], row_starts_[row + 1] - row_starts_[row]);
  }
  void make_pattern(const Mesh &mesh);
  Index link(Index a, Index b) const;
  void integrate(const Mesh &mesh, const Conduction &conduction, double step);
  template <int n_points>
  void add_cells(std::span<const StrainMetric> metrics);

  Index n_rows_;
  Connectivity cells_;
  std::vector<std::size_t> row_starts_{0};
  std::vector<Index> columns_, links_;

  std::vector<Directions> directions_; ///< For each cell.
  std::vector<Terms> pair_terms_;      ///< For each pair of points of each cell.
  std::vector<Index> pair_links_;
  std::vector<float> point_masses_; ///< For each point of each cell.

  std::vector<Terms> sums_;
  std::vector<Coupling> couplings_;
  std::vector<float> mass_diagonal_;
};

} // namespace heart_em
