#include "linear_algebra/vectors.h"

#include "base/simd.h"

#include <algorithm>

namespace heart_em {

using Doubles = simd::Pack<double>;

double dot(std::span<const double> a, std::span<const double> b) {
  Doubles sums = 0.0;
  std::size_t i = 0;
  for (; i + Doubles::lanes <= a.size(); i += Doubles::lanes)
    sums += Doubles::load(&a[i]) * Doubles::load(&b[i]);
  double sum = sum_of_lanes(sums);
  for (; i < a.size(); ++i)
    sum += a[i] * b[i];
  return sum;
}

void add_scaled(std::span<double> y, double factor, std::span<const double> x) {
  for (std::size_t i = 0; i < y.size(); ++i)
    y[i] += factor * x[i];
}

double largest_magnitude(std::span<const double> x) {
  Doubles largest = 0.0;
  std::size_t i = 0;
  for (; i + Doubles::lanes <= x.size(); i += Doubles::lanes)
    largest = max(largest, abs(Doubles::load(&x[i])));
  double result = max_of_lanes(largest);
  for (; i < x.size(); ++i)
    result = std::max(result, std::abs(x[i]));
  return result;
}

} // namespace heart_em
