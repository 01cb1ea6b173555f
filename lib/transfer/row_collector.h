#pragma once

#include "transfer/sites.h"
#include "transfer/sparse_rows.h"

#include <deque>
#include <map>

namespace heart_em {

/// Collects weights for the rows of any rank, in any order.
class RowCollector {
public:
  explicit RowCollector(const Ownership &rows) : rows_(rows) {}

  /// A weight of the i-th of the `sources`, in the row with this global number.
  void add(Index row, const Sites &sources, Index i, float weight);
  /// This rank's rows, each by falling weight. Collective.
  SparseRows finish();

private:
  struct Item {
    Index row;
    SparseRows::Entry entry;
    std::uint32_t tie_breaker; ///< A hash of the source's coordinates.
  };

  const Ownership &rows_;
  std::deque<Item> own_;
  std::map<int, std::vector<Item>> others_;
};

} // namespace heart_em
