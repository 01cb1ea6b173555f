#include "transfer/coefficient_solver.h"

#include "transfer/gmres.h"
#include "transfer/sparse_inverse.h"

#include <utility>

namespace heart_em {
namespace {

SparseRows identity(const Ownership &unknowns) {
  SparseRows rows;
  for (Index i = 0; i < unknowns.n_owned(); ++i)
    rows.append(SparseRows::Entry{unknowns.first() + i, 1});
  return rows;
}

} // namespace

CoefficientSolver::CoefficientSolver(const Ownership &sources, Assembly::Matrices &basis,
                                     double drop_tolerance) {
  SparseRows matrix = std::exchange(basis.at_sources, {});
  const auto divide = [&](const SparseRows &rows) {
    return drop_tolerance > 0 ? sparse_quotient(rows, matrix, sources, drop_tolerance) : std::nullopt;
  };
  // Rows that hold the inverse are long, so there is one for each point of the smaller set.
  const bool fewer_destinations = sources.ranks().sum(basis.at_destinations.size()) <= sources.n_total();
  std::optional<SparseRows> quotient =
      fewer_destinations ? divide(basis.at_destinations) : divide(identity(sources));
  if (!quotient)
    system_.emplace(sources, std::move(matrix));
  else if (fewer_destinations)
    basis.at_destinations = std::move(*quotient);
  else
    inverse_.emplace(sources, std::move(*quotient));
}

std::size_t CoefficientSolver::n_weights() const {
  const auto &matrix = system_ ? system_ : inverse_;
  return matrix ? matrix->rows().entries.size() : 0;
}

template <typename T>
PointValues<T> &CoefficientSolver::solve(PointValues<T> &values, int n_fields,
                                         PointValues<T> &storage) const {
  const int width = padded_width(n_fields);
  if (inverse_) {
    inverse_->multiply(values, storage, width);
    return storage;
  }
  if (!system_)
    return values;
  PointValues<double> field(system_->rows().size());
  make_room(storage, field.size() * width);
  for (int k = 0; k < n_fields; ++k) {
    for (std::size_t i = 0; i < field.size(); ++i)
      field[i] = values[i * width + k];
    field = solve_by_gmres(*system_, field);
    for (std::size_t i = 0; i < field.size(); ++i)
      storage[i * width + k] = static_cast<T>(field[i]);
  }
  return storage;
}

template PointValues<float> &CoefficientSolver::solve(PointValues<float> &, int, PointValues<float> &) const;
template PointValues<double> &CoefficientSolver::solve(PointValues<double> &, int,
                                                       PointValues<double> &) const;

} // namespace heart_em
