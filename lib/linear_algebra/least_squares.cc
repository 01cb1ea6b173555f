#include "linear_algebra/least_squares.h"

#include "linear_algebra/vectors.h"

#include <algorithm>

extern "C" void dposv_(const char *, const int *, const int *, double *, const int *, double *, const int *,
                       int *);

namespace heart_em {
namespace {

constexpr double nudge = 0.02; // wide, so that noise in the residuals does not spoil their slopes
constexpr int most_iterations = 15;

/// The damped Gauss-Newton step. An unknown that presses against its bound stays there.
std::vector<double> damped_step(const std::vector<std::vector<double>> &slopes,
                                const std::vector<double> &residuals, std::span<const double> x,
                                std::span<const Range> bounds, double damping) {
  const int n = static_cast<int>(x.size()), one = 1;
  std::vector<double> matrix(x.size() * x.size()), step(n);
  for (int i = 0; i < n; ++i) {
    step[i] = -dot(slopes[i], residuals);
    for (int j = 0; j < n; ++j)
      matrix[i * n + j] = dot(slopes[i], slopes[j]);
    const bool is_held = step[i] < 0 ? x[i] <= bounds[i].low : x[i] >= bounds[i].high;
    matrix[i * n + i] += is_held ? 1e12 : damping;
  }
  int failure = 0;
  dposv_("L", &n, &one, matrix.data(), &n, step.data(), &n, &failure);
  return step;
}

} // namespace

std::vector<double>
least_squares(const std::function<std::vector<double>(std::span<const double>)> &residuals,
              std::span<const Range> bounds) {
  std::vector<double> x(bounds.size());
  std::vector<double> r = residuals(x);
  double damping = 1e-3;
  for (int iteration = 0; iteration < most_iterations && !x.empty(); ++iteration) {
    std::vector<std::vector<double>> slopes(x.size(), std::vector<double>(r.size()));
    for (std::size_t i = 0; i < x.size(); ++i) {
      std::vector<double> nudged = x;
      nudged[i] += nudge;
      add_scaled(slopes[i], 1 / nudge, residuals(nudged));
      add_scaled(slopes[i], -1 / nudge, r);
    }
    for (;; damping *= 5) {
      std::vector<double> trial = damped_step(slopes, r, x, bounds, damping);
      if (!(largest_magnitude(trial) > nudge / 10))
        return x;
      for (std::size_t i = 0; i < x.size(); ++i)
        trial[i] = std::clamp(x[i] + trial[i], bounds[i].low, bounds[i].high);
      if (std::vector<double> at_trial = residuals(trial); dot(at_trial, at_trial) < dot(r, r)) {
        x = std::move(trial);
        r = std::move(at_trial);
        damping /= 5;
        break;
      }
    }
  }
  return x;
}

} // namespace heart_em
