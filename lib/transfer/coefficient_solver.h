#pragma once

#include "transfer/assembly.h"
#include "transfer/distributed_matrix.h"

#include <optional>

namespace heart_em {

/// Turns values at the sources into the coefficients of the basis functions: through a kept sparse inverse
/// if `drop_tolerance` allows one, and otherwise by solving the system. Collective.
class CoefficientSolver {
public:
  /// Takes over `basis.at_sources`, and may multiply the inverse into `basis.at_destinations`.
  CoefficientSolver(const Ownership &sources, Assembly::Matrices &basis, double drop_tolerance);

  /// If so, floats are precise enough for the values.
  bool keeps_inverse() const { return !system_; }
  std::size_t n_weights() const;

  /// Returns the coefficients, which are either `storage` or the `values` themselves.
  template <typename T>
  PointValues<T> &solve(PointValues<T> &values, int n_fields, PointValues<T> &storage) const;

private:
  std::optional<DistributedMatrix> system_;
  std::optional<DistributedMatrix> inverse_;
};

} // namespace heart_em
