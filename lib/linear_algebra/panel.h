#pragma once

#include <cstddef>

namespace heart_em {

/// The columns of a Cholesky factor that belong to one front, packed for substitution in single precision.
///
/// The front has `n_rows` points of three unknowns each, of which the first `n_pivots` are eliminated.
/// Its work vector starts with `padding()` zeros, so that it ends with a whole chunk.
struct Panel {
  static constexpr int chunk = 16;

  int n_pivots = 0;
  int n_rows = 0;
  float *diagonals = nullptr; ///< Six numbers for each pivot.
  float *columns = nullptr;   ///< `size()` numbers.

  int padding() const { return (chunk - 3 * n_rows % chunk) % chunk; }
  std::size_t size() const;

  /// Takes the factor from the lower triangle of a dense column-major front.
  void store(const double *front) const;
  /// Solves with the factor, and subtracts the result's effect from the remaining rows.
  void forward(float *work) const;
  /// Solves with the transposed factor, given the solution in the remaining rows.
  void backward(float *work) const;
};

} // namespace heart_em
