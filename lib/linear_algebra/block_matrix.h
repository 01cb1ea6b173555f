#pragma once

#include "base/geometry.h"

#include <span>
#include <vector>

namespace heart_em {

/// Which pairs of points are coupled: for each point, those of the same or a higher number, in rising order.
struct Sparsity {
  std::vector<Index> starts{0};
  std::vector<Index> columns;

  Sparsity() = default;
  /// Couples each point with itself, and all pairs within each clique.
  Sparsity(Index n_points, const std::vector<std::span<const Index>> &cliques);

  Index n_points() const { return static_cast<Index>(starts.size()) - 1; }
  /// The place of a coupled pair, with row <= column.
  Index find(Index row, Index column) const;
};

/// A symmetric matrix of 3 x 3 blocks, or of numbers that stand for multiples of the identity.
/// Across ranks, the whole matrix is the sum of theirs.
template <typename Block>
struct SymmetricMatrix {
  Sparsity sparsity;
  std::vector<Block> blocks;

  SymmetricMatrix() = default;
  explicit SymmetricMatrix(Sparsity pattern)
      : sparsity(std::move(pattern)), blocks(sparsity.columns.size()) {}

  /// Adds the block at (row, column) and, off the diagonal, its transpose at (column, row).
  void add(Index row, Index column, const Block &block);
  /// y += factor * A x
  void add_product(std::vector<Vec3> &y, double factor, const std::vector<Vec3> &x) const;

  template <typename Visit>
  void for_each(const Visit &visit) const {
    for (Index row = 0; row < sparsity.n_points(); ++row)
      for (Index k = sparsity.starts[row]; k < sparsity.starts[row + 1]; ++k)
        visit(row, sparsity.columns[k], blocks[k]);
  }
};

using BlockMatrix = SymmetricMatrix<Mat3>;

} // namespace heart_em
