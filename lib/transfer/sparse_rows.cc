#include "transfer/sparse_rows.h"

#include "base/simd.h"

namespace heart_em {
namespace {

/// Four partial sums hide the latency of the additions.
template <typename Number, typename Load>
HWY_INLINE Number weighted_sum(std::span<const SparseRows::Entry> row, const Load &load) {
  Number sums[4] = {0.0, 0.0, 0.0, 0.0};
  std::size_t k = 0;
  for (; k + 4 <= row.size(); k += 4)
    for (int j = 0; j < 4; ++j)
      sums[j] += Number(row[k + j].weight) * load(row[k + j].column);
  for (; k < row.size(); ++k)
    sums[0] += Number(row[k].weight) * load(row[k].column);
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

} // namespace

SparseRows SparseRows::at(const std::vector<Index> &rows) const {
  std::size_t n_entries = 0;
  for (const Index row : rows)
    n_entries += (*this)[row].size();
  SparseRows picked;
  picked.entries.reserve(n_entries);
  for (const Index row : rows)
    picked.append((*this)[row]);
  return picked;
}

template <typename T>
void multiply_rows(const SparseRows &rows, Index first, Index count, int width, const T *x, T *y) {
  using Pack = simd::Pack<T>;
  const std::size_t stride = width;
  if (width == 1)
    for (Index i = 0; i < count; ++i)
      y[i] = weighted_sum<T>(rows[first + i], [&](Index j) { return x[j]; });
  else
    for (Index i = 0; i < count; ++i)
      for (int k = 0; k < width; k += Pack::lanes)
        weighted_sum<Pack>(rows[first + i], [&](Index j) {
          return Pack::load(x + j * stride + k);
        }).store(y + i * stride + k);
}

template <typename T>
void unpad(const T *padded, std::span<const double> scales, std::span<const double> offsets, double *values) {
  const std::size_t n_fields = offsets.size();
  const std::size_t width = padded_width(static_cast<int>(n_fields));
  for (std::size_t i = 0; i < scales.size(); ++i) {
    double *__restrict to = values + i * n_fields;
    for (std::size_t k = 0; k < n_fields; ++k)
      to[k] = offsets[k] + scales[i] * padded[i * width + k];
  }
}

template void multiply_rows(const SparseRows &, Index, Index, int, const float *, float *);
template void multiply_rows(const SparseRows &, Index, Index, int, const double *, double *);
template void unpad(const float *, std::span<const double>, std::span<const double>, double *);
template void unpad(const double *, std::span<const double>, std::span<const double>, double *);

} // namespace heart_em
