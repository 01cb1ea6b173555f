#pragma once

#include "parallel/ghost_exchange.h"
#include "transfer/sites.h"
#include "transfer/sparse_rows.h"

#include <boost/align/aligned_allocator.hpp>
#include <map>

namespace heart_em {

/// Values at points, aligned so that the fields of one point share a cache line.
template <typename T>
using PointValues = std::vector<T, boost::alignment::aligned_allocator<T, 64>>;

/// This rank's rows of a matrix whose columns are spread over the ranks.
class DistributedMatrix {
public:
  /// The columns of `rows` are global numbers.
  DistributedMatrix(Ownership columns, SparseRows rows);

  const Ownership &columns() const { return columns_; }
  /// The columns of these count the owned values and then the ghosts.
  const SparseRows &rows() const { return rows_; }

  /// Puts the other ranks' values that the rows need after the owned values of x. Collective.
  template <typename T>
  void fetch_ghosts(PointValues<T> &x, int width) const;
  /// Sets the owned values of y to the product with x. Collective.
  template <typename T>
  void multiply(PointValues<T> &x, PointValues<T> &y, int width) const;

private:
  Ownership columns_;
  SparseRows rows_;
  std::vector<Index> ghosts_;
  mutable std::map<int, GhostExchange> exchanges_; ///< By width.
};

/// Makes room without ever shrinking, so that a buffer in steady use is not cleared again.
template <typename T>
void make_room(PointValues<T> &values, std::size_t size) {
  if (values.size() < size)
    values.resize(size);
}

} // namespace heart_em
