#include "linear_algebra/panel.h"

#include "base/simd.h"

#include <algorithm>
#include <cmath>

namespace heart_em {
namespace {

using Floats = simd::Pack<float>;
constexpr int chunk = Panel::chunk;

/// The place in the work vector of the first chunk with an entry below the pivot.
int first_chunk(const Panel &panel, int pivot) {
  return (panel.padding() + 3 * pivot + 3) / chunk * chunk;
}

int end_of(const Panel &panel) {
  return panel.padding() + 3 * panel.n_rows;
}

} // namespace

std::size_t Panel::size() const {
  std::size_t total = 0;
  for (int pivot = 0; pivot < n_pivots; ++pivot)
    total += 3 * (end_of(*this) - first_chunk(*this, pivot));
  return total;
}

void Panel::store(const double *front) const {
  constexpr double negligible = 1e-18; // products of smaller entries would be subnormal, and slow
  const std::size_t m = 3 * n_rows;
  const int pad = padding();
  float *out = columns;
  for (int pivot = 0; pivot < n_pivots; ++pivot) {
    const double *column = front + 3 * pivot * m;
    const double *d = column + 3 * pivot;
    const double block[6] = {1 / d[0], d[1], d[2], 1 / d[m + 1], d[m + 2], 1 / d[2 * m + 2]};
    std::copy_n(block, 6, diagonals + 6 * pivot);
    for (int start = first_chunk(*this, pivot); start < end_of(*this); start += chunk) {
      const int skipped = std::max(0, pad + 3 * pivot + 3 - start);
      for (int k = 0; k < 3; ++k, out += chunk) {
        std::fill_n(out, skipped, 0.0F);
        for (int i = skipped; i < chunk; ++i) {
          const double entry = column[k * m + start + i - pad];
          out[i] = std::abs(entry) < negligible ? 0.0F : static_cast<float>(entry);
        }
      }
    }
  }
}

void Panel::forward(float *work) const {
  const float *in = columns;
  const int end = end_of(*this);
  for (int pivot = 0; pivot < n_pivots; ++pivot) {
    float *x = work + padding() + 3 * pivot;
    const float *d = diagonals + 6 * pivot;
    const float y0 = x[0] * d[0];
    const float y1 = (x[1] - d[1] * y0) * d[3];
    const float y2 = (x[2] - d[2] * y0 - d[4] * y1) * d[5];
    const Floats f0 = y0, f1 = y1, f2 = y2;
    for (int start = first_chunk(*this, pivot); start < end; start += chunk, in += 3 * chunk)
      for (int i = 0; i < chunk; i += Floats::lanes)
        (Floats::load(work + start + i) - f0 * Floats::load(in + i) - f1 * Floats::load(in + chunk + i) -
         f2 * Floats::load(in + 2 * chunk + i))
            .store(work + start + i);
    x[0] = y0;
    x[1] = y1;
    x[2] = y2;
  }
}

void Panel::backward(float *work) const {
  const float *in = columns + size();
  const int end = end_of(*this);
  for (int pivot = n_pivots - 1; pivot >= 0; --pivot) {
    Floats s0 = 0.0, s1 = 0.0, s2 = 0.0;
    for (int start = end - chunk, first = first_chunk(*this, pivot); start >= first; start -= chunk) {
      in -= 3 * chunk;
      for (int i = 0; i < chunk; i += Floats::lanes) {
        const Floats known = Floats::load(work + start + i);
        s0 += known * Floats::load(in + i);
        s1 += known * Floats::load(in + chunk + i);
        s2 += known * Floats::load(in + 2 * chunk + i);
      }
    }
    float *x = work + padding() + 3 * pivot;
    const float *d = diagonals + 6 * pivot;
    x[2] = (x[2] - sum_of_lanes(s2)) * d[5];
    x[1] = (x[1] - sum_of_lanes(s1) - d[4] * x[2]) * d[3];
    x[0] = (x[0] - sum_of_lanes(s0) - d[1] * x[1] - d[2] * x[2]) * d[0];
  }
}

} // namespace heart_em
