#pragma once

#include "base/geometry.h"

#include <span>
#include <vector>

// SIMD operations on the entries that one rank holds.
namespace heart_em {

double dot(std::span<const double> a, std::span<const double> b);
/// y += factor * x
void add_scaled(std::span<double> y, double factor, std::span<const double> x);
double largest_magnitude(std::span<const double> x);

inline std::span<double> flat(std::vector<Vec3> &x) {
  return {reinterpret_cast<double *>(x.data()), 3 * x.size()};
}
inline std::span<const double> flat(const std::vector<Vec3> &x) {
  return {reinterpret_cast<const double *>(x.data()), 3 * x.size()};
}

} // namespace heart_em
