#pragma once

#include <algorithm>
#include <cmath>

// The scalar twins of the functions of simd::Pack, so that a formula is written once for both.
namespace heart_em {

using std::abs;
using std::exp;
using std::expm1;
using std::log;
using std::sqrt;

inline double min(double a, double b) {
  return std::min(a, b);
}

inline double max(double a, double b) {
  return std::max(a, b);
}

inline double select(bool condition, double yes, double no) {
  return condition ? yes : no;
}

template <typename Number>
inline Number square(const Number &x) {
  return x * x;
}

} // namespace heart_em
