#include "electrophysiology/sliced_matrix.h"

#include "base/simd.h"

#include <algorithm>
#include <bit>
#include <limits>

namespace heart_em {
namespace {

using Floats = simd::Pack<float>;
constexpr int height = SlicedMatrix::height;
static_assert(height % Floats::lanes == 0);

struct FloatPairs {
  Floats first, second;
};

/// Lane i holds the two floats of pairs[indices[i]]. Fetched as doubles, they cost one load each, not two.
template <typename Pair>
HWY_INLINE FloatPairs gather_pairs(const Pair *pairs, const Index *indices) {
  static_assert(sizeof(Pair) == sizeof(double));
#if HWY_TARGET == HWY_SCALAR
  const auto &[first, second] = pairs[indices[0]];
  return {first, second};
#else
  const auto low = Floats::gather<double>(pairs, indices).value;
  const auto high = Floats::gather<double>(pairs, indices + Floats::lanes / 2).value;
  return {simd::hn::ConcatEven(Floats::Tag(), high, low), simd::hn::ConcatOdd(Floats::Tag(), high, low)};
#endif
}

/// A matrix beyond the cache comes too slowly if the processor is left to foresee its arrays.
HWY_INLINE void prefetch_ahead(const auto *...places) {
  constexpr std::uintptr_t distance = 2048; // [bytes]
  (__builtin_prefetch(std::bit_cast<const void *>(std::bit_cast<std::uintptr_t>(places) + distance)), ...);
}

/// The size of a residual. A NaN, which the maximum of SIMD numbers may drop, counts as infinite.
HWY_INLINE Floats magnitude(Floats r) {
  const Floats infinity = std::numeric_limits<double>::infinity();
  return select(abs(r) < infinity, abs(r), infinity);
}

} // namespace

SlicedMatrix::SlicedMatrix(const DiffusionMatrices &matrices) {
  for (Index first = 0; first < matrices.n_rows(); first += height) {
    const Index n_rows = std::min(height, matrices.n_rows() - first);
    std::size_t width = 0;
    for (Index i = 0; i < n_rows; ++i)
      width = std::max(width, matrices.columns(first + i).size());
    const std::size_t start = starts_.back();
    starts_.push_back(start + width * height);
    columns_.resize(starts_.back(), first);
    links_.resize(starts_.back(), 0);
    for (Index i = 0; i < n_rows; ++i)
      for (std::size_t k = 0; k < matrices.columns(first + i).size(); ++k) {
        columns_[start + k * height + i] = matrices.columns(first + i)[k];
        links_[start + k * height + i] = matrices.links(first + i)[k];
      }
  }
  stiffness_.resize(columns_.size());
  system_.resize(columns_.size());
  diagonal_.resize(std::size_t(n_slices()) * height);
  update(matrices, 1);
}

void SlicedMatrix::update(const DiffusionMatrices &matrices, int stride) {
  std::ranges::copy(matrices.mass_diagonal(), diagonal_.begin());
  for (Index slice = 0; slice < n_slices(); ++slice)
    for (int lane = 0; lane < height; lane += Floats::lanes) {
      float *diagonal_entries = &diagonal_[slice * height + lane];
      Floats diagonal = Floats::load(diagonal_entries);
      Floats row_sum = 0.0;
      for (std::size_t k = starts_[slice] + lane; k < starts_[slice + 1]; k += height) {
        const auto [stiffness_per_step, mass] = gather_pairs(matrices.couplings().data(), &links_[k]);
        const Floats stiffness = double(stride) * stiffness_per_step;
        const Floats system = mass + 0.5 * stiffness;
        diagonal -= 0.5 * stiffness;
        row_sum += abs(system);
        stiffness.store(&stiffness_[k]);
        system.store(&system_[k]);
      }
      const Floats scale = 1.0 / max(row_sum + diagonal, std::numeric_limits<float>::min());
      (scale * diagonal).store(diagonal_entries);
      for (std::size_t k = starts_[slice] + lane; k < starts_[slice + 1]; k += height) {
        (scale * Floats::load(&stiffness_[k])).store(&stiffness_[k]);
        (scale * Floats::load(&system_[k])).store(&system_[k]);
      }
    }
}

void SlicedMatrix::residual(const Trial *trial, float *r, float *largest) const {
  for (Index slice = 0; slice < n_slices(); ++slice) {
    Floats size = 0.0;
    for (int lane = 0; lane < height; lane += Floats::lanes) {
      const Index row = slice * height + lane;
      Floats own_v, own_x;
      simd::hn::LoadInterleaved2(Floats::Tag(), &trial[row].potential, own_v.value, own_x.value);
      Floats sum = Floats::load(&diagonal_[row]) * own_x;
      // Differences keep a uniform potential exactly at rest in single precision.
      for (std::size_t k = starts_[slice] + lane; k < starts_[slice + 1]; k += height) {
        prefetch_ahead(&columns_[k], &stiffness_[k], &system_[k]);
        const auto [v, x] = gather_pairs(trial, &columns_[k]);
        sum += Floats::load(&stiffness_[k]) * (v - own_v) + Floats::load(&system_[k]) * x;
      }
      (-sum).store(r + row);
      size = max(size, magnitude(sum));
    }
    largest[slice] = max_of_lanes(size);
  }
}

template <typename Floats>
HWY_INLINE Floats SlicedMatrix::product(Index slice, int lane, const float *c) const {
  const Index row = slice * height + lane;
  Floats sum = Floats::load(&diagonal_[row]) * Floats::load(c + row);
  for (std::size_t k = starts_[slice] + lane; k < starts_[slice + 1]; k += height)
    sum += Floats::load(&system_[k]) * Floats::gather(c, &columns_[k]);
  return sum;
}

void SlicedMatrix::subtract(std::span<const Index> slices, const float *c, float *r, float *largest) const {
  for (const Index slice : slices) {
    Floats size = 0.0;
    for (int lane = 0; lane < height; lane += Floats::lanes) {
      const Index row = slice * height + lane;
      const Floats rest = Floats::load(r + row) - product<Floats>(slice, lane, c);
      rest.store(r + row);
      size = max(size, magnitude(rest));
    }
    largest[slice] = max_of_lanes(size);
  }
}

void SlicedMatrix::relax(std::span<const Index> slices, const float *c, const float *r, float momentum,
                         float gain, float *other) const {
  for (const Index slice : slices)
    for (int lane = 0; lane < height; lane += Floats::lanes) {
      const Index row = slice * height + lane;
      const Floats now = Floats::load(c + row);
      const Floats rest = Floats::load(r + row) - product<Floats>(slice, lane, c);
      (now + momentum * (now - Floats::load(other + row)) + gain * rest).store(other + row);
    }
}

} // namespace heart_em
