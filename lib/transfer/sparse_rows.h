#pragma once

#include "base/geometry.h"

#include <span>
#include <vector>

namespace heart_em {

/// The rows of a sparse matrix, one after the other.
struct SparseRows {
  struct Entry {
    Index column;
    float weight;
  };

  std::vector<std::size_t> first{0};
  std::vector<Entry> entries;

  Index size() const { return static_cast<Index>(first.size()) - 1; }
  std::span<const Entry> operator[](Index row) const {
    return {entries.data() + first[row], entries.data() + first[row + 1]};
  }
  void append(std::span<const Entry> row) {
    entries.insert(entries.end(), row.begin(), row.end());
    first.push_back(entries.size());
  }
  void append(const Entry &only) { append({&only, 1}); }
  SparseRows at(const std::vector<Index> &rows) const;
  void members(auto &visit) { visit(first, entries); }
};

/// The values stored for each point, so that several fields fill whole registers on any machine.
constexpr int padded_width(int n_fields) {
  constexpr int widest_register = 16;
  return n_fields == 1 ? 1 : (n_fields + widest_register - 1) / widest_register * widest_register;
}

/// Writes `count` rows of the product with x, from row `first` on, to y. Both hold a padded `width` of
/// values for each point. T is float or double.
template <typename T>
void multiply_rows(const SparseRows &rows, Index first, Index count, int width, const T *x, T *y);

/// values[i][k] = offsets[k] + scales[i] padded[i][k].
template <typename T>
void unpad(const T *padded, std::span<const double> scales, std::span<const double> offsets, double *values);

} // namespace heart_em
