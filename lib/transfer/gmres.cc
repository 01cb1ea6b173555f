#include "transfer/gmres.h"

#include "base/error.h"

#include <algorithm>
#include <fmt/format.h>
#include <numeric>

namespace heart_em {
namespace {

using Values = PointValues<double>;

constexpr double tolerance = 1e-10;
constexpr int basis_size = 60;
constexpr int most_restarts = 50;

double local_dot(const Values &a, const Values &b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

void add_multiple(Values &y, double factor, const Values &x) {
  for (std::size_t i = 0; i < y.size(); ++i)
    y[i] += factor * x[i];
}

/// Returns the norm that x had.
double normalize(const Communicator &ranks, Values &x) {
  const double length = std::sqrt(ranks.sum(local_dot(x, x)));
  if (length > 0)
    for (double &value : x)
      value /= length;
  return length;
}

Values gauss_seidel(const SparseRows &rows, Values x) {
  const Index n = rows.size();
  const auto relax = [&](Index i, Index from, Index to) {
    double sum = 0;
    for (const auto &[j, weight] : rows[i])
      if (j >= from && j < to)
        sum += weight * x[j];
    x[i] -= sum;
  };
  for (Index i = 0; i < n; ++i)
    relax(i, 0, i);
  for (Index i = n - 1; i >= 0; --i)
    relax(i, i + 1, n);
  return x;
}

Values product(const DistributedMatrix &A, Values x) {
  Values y;
  A.multiply(x, y, 1);
  return y;
}

/// The small least-squares problem of GMRES, kept triangular by Givens rotations.
class Hessenberg {
public:
  explicit Hessenberg(double residual) : right_side_{residual} {}
  double residual() const { return std::abs(right_side_.back()); }

  void add_column(std::vector<double> column) {
    const std::size_t k = columns_.size();
    for (std::size_t i = 0; i < k; ++i)
      rotate(i, column);
    const double length = std::hypot(column[k], column[k + 1]);
    rotations_.emplace_back(column[k] / length, column[k + 1] / length);
    rotate(k, column);
    right_side_.push_back(0);
    rotate(k, right_side_);
    columns_.push_back(std::move(column));
  }

  std::vector<double> solution() const {
    std::vector<double> y(right_side_.begin(), right_side_.end() - 1);
    for (std::size_t k = y.size(); k-- > 0;) {
      y[k] /= columns_[k][k];
      for (std::size_t i = 0; i < k; ++i)
        y[i] -= columns_[k][i] * y[k];
    }
    return y;
  }

private:
  void rotate(std::size_t i, std::vector<double> &v) const {
    const auto [c, s] = rotations_[i];
    std::tie(v[i], v[i + 1]) = std::pair(c * v[i] + s * v[i + 1], c * v[i + 1] - s * v[i]);
  }

  std::vector<double> right_side_;
  std::vector<std::vector<double>> columns_;
  std::vector<std::pair<double, double>> rotations_;
};

/// One cycle, for the residual `length` times the unit vector `direction`.
Values correction(const DistributedMatrix &A, Values direction, double length, double target) {
  const Communicator &ranks = A.columns().ranks();
  std::vector<Values> basis{std::move(direction)};
  Hessenberg hessenberg(length);
  while (basis.size() <= basis_size && hessenberg.residual() > target) {
    Values next = product(A, gauss_seidel(A.rows(), basis.back()));
    std::vector<double> column(basis.size());
    std::ranges::transform(basis, column.begin(), [&](const Values &v) { return local_dot(v, next); });
    ranks.sum(column);
    for (std::size_t k = 0; k < basis.size(); ++k)
      add_multiple(next, -column[k], basis[k]);
    column.push_back(normalize(ranks, next));
    hessenberg.add_column(std::move(column));
    basis.push_back(std::move(next));
  }
  Values sum(A.rows().size());
  const std::vector<double> factors = hessenberg.solution();
  for (std::size_t k = 0; k < factors.size(); ++k)
    add_multiple(sum, factors[k], basis[k]);
  return gauss_seidel(A.rows(), std::move(sum));
}

} // namespace

PointValues<double> solve_by_gmres(const DistributedMatrix &A, const PointValues<double> &b) {
  const Communicator &ranks = A.columns().ranks();
  const double initial = std::sqrt(ranks.sum(local_dot(b, b)));
  Values x(b.size());
  double previous = INFINITY;
  for (int restart = 0;; ++restart) {
    Values residual = b;
    add_multiple(residual, -1, product(A, x));
    const double length = normalize(ranks, residual);
    if (length <= tolerance * initial)
      return x;
    if (restart == most_restarts || !(length < 0.99 * previous))
      throw run_error(
          fmt::format("the interpolation system could not be solved: its residual stays at {:.1e} "
                      "of the data. The supports overlap too much; lower alpha or neighbors.",
                      length / initial));
    previous = length;
    add_multiple(x, 1, correction(A, std::move(residual), length, tolerance * initial / 2));
  }
}

} // namespace heart_em
