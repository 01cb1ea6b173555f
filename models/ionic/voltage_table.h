#pragma once

#include "base/simd.h"
#include "models/ionic/population.h"

#include <array>
#include <cmath>
#include <numbers>
#include <vector>

namespace heart_em::ionic {

using Floats = simd::Pack<float>;

/// Piecewise linear fits of `n_terms` functions of the potential, read for one register of cells at a time.
///
/// Each interval has its own line, through its two Gauss points. So the error has zero mean, and a jump
/// at a round voltage stays a jump. The terms of one interval lie together: a look-up reads whole rows and
/// transposes them in registers, which costs a fraction of gathering each term.
template <int n_terms>
class VoltageTable {
  static constexpr int lanes = Floats::lanes;
  static constexpr int n_tiles = (n_terms + lanes - 1) / lanes;
  static constexpr int width = n_tiles * lanes;

public:
  using Terms = std::array<Floats, width>;

  /// `terms(V)` returns the `n_terms` values at V [mV].
  template <typename Function>
  explicit VoltageTable(const Function &terms) : rows_(2 * row_of_zero) {
    constexpr double gap = std::numbers::inv_sqrt3, first = (1 - gap) / 2;
    for (int row = 0; row < 2 * row_of_zero; ++row) {
      const auto low = terms((row - row_of_zero + first) / rows_per_mV);
      const auto high = terms((row - row_of_zero + first + gap) / rows_per_mV);
      for (int i = 0; i < n_terms; ++i) {
        const double slope = (high[i] - low[i]) / gap;
        rows_[row].start[i] = low[i] - first * slope;
        rows_[row].slope[i] = slope;
      }
    }
  }

  /// Where in the table a register of cells lies.
  struct Place {
    alignas(64) std::int32_t row[lanes];
    alignas(64) float fraction[lanes];
  };

  /// A potential that is NaN or out of range is placed at 0 mV.
  HWY_INLINE static void locate(Floats V, Place &place) {
    namespace hn = simd::hn;
    const hn::RebindToSigned<Floats::Tag> integers;
    const Floats x = select(abs(V) < CellPopulation::potential_limit, V, Floats(0.0)) * rows_per_mV;
    const Floats whole = hn::Floor(x.value);
    hn::Store(hn::ConvertTo(integers, (whole + row_of_zero).value), integers, place.row);
    (x - whole).store(place.fraction);
  }

  HWY_INLINE void look_up(const Place &place, Terms &terms) const {
#pragma GCC unroll 64
    for (int first = 0; first < width; first += lanes) {
      Tile tile;
#pragma GCC unroll 64
      for (int lane = 0; lane < lanes; ++lane) {
        const Row &row = rows_[place.row[lane]];
        tile[lane] = Floats::load(row.start + first) + Floats::load(row.slope + first) * place.fraction[lane];
      }
      transpose(tile);
#pragma GCC unroll 64
      for (int i = 0; i < lanes; ++i)
        terms[first + i] = tile[i];
    }
  }

private:
  static constexpr int rows_per_mV = 4; // A power of two, so that scaling is exact.
  static constexpr int row_of_zero = CellPopulation::potential_limit * rows_per_mV;

  using Tile = std::array<Floats, lanes>;
  struct alignas(64) Row {
    float start[width], slope[width];
  };

  /// Each round of zipping or unzipping rotates the bits of an element's index by one.
  HWY_INLINE static void transpose([[maybe_unused]] Tile &tile) {
#if HWY_TARGET == HWY_AVX2 // Its shuffles are cheap only within each half of a register.
    namespace hn = simd::hn;
    const Floats::Tag tag;
#pragma GCC unroll 2
    for (int round = 0; round < 2; ++round) {
      const Tile old = tile;
#pragma GCC unroll 4
      for (const int i : {0, 1, 4, 5}) {
        tile[i + i % 2] = hn::InterleaveLower(tag, old[i].value, old[i + 2].value);
        tile[i + i % 2 + 1] = hn::InterleaveUpper(tag, old[i].value, old[i + 2].value);
      }
    }
    const Tile old = tile;
#pragma GCC unroll 4
    for (int i = 0; i < 4; ++i) {
      tile[i] = hn::ConcatLowerLower(tag, old[i + 4].value, old[i].value);
      tile[i + 4] = hn::ConcatUpperUpper(tag, old[i + 4].value, old[i].value);
    }
#elif HWY_TARGET != HWY_SCALAR
#pragma GCC unroll 8
    for (int span = 1; span < lanes; span *= 2) {
      const Tile old = tile;
#pragma GCC unroll 64
      for (int i = 0; i < lanes / 2; ++i) {
        tile[i] = simd::hn::ConcatEven(Floats::Tag(), old[2 * i + 1].value, old[2 * i].value);
        tile[i + lanes / 2] = simd::hn::ConcatOdd(Floats::Tag(), old[2 * i + 1].value, old[2 * i].value);
      }
    }
#endif
  }

  std::vector<Row> rows_;
};

} // namespace heart_em::ionic
