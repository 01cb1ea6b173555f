#include "linear_algebra/block_matrix.h"

#include <algorithm>
#include <utility>

namespace heart_em {
namespace {

double transpose(double x) {
  return x;
}

} // namespace

Sparsity::Sparsity(Index n_points, const std::vector<std::span<const Index>> &cliques) {
  std::vector<std::vector<Index>> cliques_of(n_points);
  for (std::size_t c = 0; c < cliques.size(); ++c)
    for (const Index point : cliques[c])
      cliques_of[point].push_back(static_cast<Index>(c));
  std::vector<Index> last_row(n_points, -1);
  for (Index row = 0; row < n_points; ++row) {
    columns.push_back(row);
    for (const Index c : cliques_of[row])
      for (const Index point : cliques[c])
        if (point > row && std::exchange(last_row[point], row) != row)
          columns.push_back(point);
    std::sort(columns.begin() + starts.back(), columns.end());
    starts.push_back(static_cast<Index>(columns.size()));
  }
}

Index Sparsity::find(Index row, Index column) const {
  Index place = starts[row];
  for (Index k = starts[row]; k < starts[row + 1]; ++k) // short rows: counting beats bisection
    place += columns[k] < column;
  return place;
}

template <typename Block>
void SymmetricMatrix<Block>::add(Index row, Index column, const Block &block) {
  if (row <= column)
    blocks[sparsity.find(row, column)] += block;
  else
    blocks[sparsity.find(column, row)] += transpose(block);
}

template <typename Block>
void SymmetricMatrix<Block>::add_product(std::vector<Vec3> &y, double factor,
                                         const std::vector<Vec3> &x) const {
  for (Index row = 0; row < sparsity.n_points(); ++row) {
    const Index diagonal = sparsity.starts[row];
    const Vec3 scaled = factor * x[row];
    Vec3 sum = blocks[diagonal] * x[row];
    for (Index k = diagonal + 1; k < sparsity.starts[row + 1]; ++k) {
      sum += blocks[k] * x[sparsity.columns[k]];
      y[sparsity.columns[k]] += transpose(blocks[k]) * scaled;
    }
    y[row] += factor * sum;
  }
}

template struct SymmetricMatrix<double>;
template struct SymmetricMatrix<Mat3>;

} // namespace heart_em
