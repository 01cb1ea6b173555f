#pragma once

#include "base/geometry.h"
#include "base/scalar.h"

namespace heart_em {

/// The axes of the frame in which material laws are written.
namespace axis {
constexpr int fibre = 0;
constexpr int sheet = 1;
constexpr int normal = 2;
} // namespace axis

/// What a material law may depend on, in the (fibre, sheet, normal) frame.
template <typename Number>
struct Strain {
  Matrix<Number> C; ///< The right Cauchy-Green tensor.
  Number J;

  explicit Strain(const Matrix<Number> &F) : C(transpose(F) * F), J(determinant(F)) {}

  Matrix<Number> green() const { return 0.5 * (C - Matrix<Number>::identity()); }

  /// The isochoric invariant J^(-2/3) tr C, and its derivative by the Green strain.
  std::pair<Number, Matrix<Number>> isochoric_trace() const {
    const Number scale = exp(-2.0 / 3 * log(J));
    const Matrix<Number> deviator = Matrix<Number>::identity() - trace(C) / (3 * J * J) * cofactor(C);
    return {scale * trace(C), 2 * scale * deviator};
  }
};

/// exp that cannot overflow. Beyond the bound the stress is so large that no solver accepts the state.
template <typename Number>
inline Number bounded_exp(const Number &x) {
  return exp(min(x, Number(200.0)));
}

} // namespace heart_em
