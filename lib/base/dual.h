#pragma once

#include "base/scalar.h"

namespace heart_em {

/// A scalar or SIMD number with its derivative along one direction: forward automatic differentiation.
template <typename T>
struct Dual {
  T value{};
  T slope{};

  Dual() = default;
  Dual(double constant) : value(constant), slope(0.0) {}
  Dual(const T &value, const T &slope) : value(value), slope(slope) {}

  friend Dual operator+(const Dual &a, const Dual &b) { return {a.value + b.value, a.slope + b.slope}; }
  friend Dual operator-(const Dual &a, const Dual &b) { return {a.value - b.value, a.slope - b.slope}; }
  friend Dual operator-(const Dual &a) { return {-a.value, -a.slope}; }
  friend Dual operator*(const Dual &a, const Dual &b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope};
  }
  friend Dual operator/(const Dual &a, const Dual &b) {
    const T reciprocal = 1.0 / b.value;
    const T quotient = a.value * reciprocal;
    return {quotient, (a.slope - quotient * b.slope) * reciprocal};
  }
  Dual &operator+=(const Dual &b) { return *this = *this + b; }

  friend Dual min(const Dual &a, const Dual &b) {
    return {min(a.value, b.value), select(a.value < b.value, a.slope, b.slope)};
  }
  friend Dual exp(const Dual &a) {
    const T result = exp(a.value);
    return {result, result * a.slope};
  }
  friend Dual log(const Dual &a) { return {log(a.value), a.slope / a.value}; }
  friend Dual sqrt(const Dual &a) {
    const T root = sqrt(a.value);
    return {root, 0.5 * a.slope / root};
  }
};

} // namespace heart_em
