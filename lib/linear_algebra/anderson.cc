#include "linear_algebra/anderson.h"

#include "linear_algebra/vectors.h"

#include <cmath>

namespace heart_em {

std::vector<double> Anderson::projections(std::span<const double> step) const {
  std::vector<double> result(depth_);
  for (std::size_t k = 0; k < depth_; ++k)
    result[k] = dot(history_[k].step_change, step.first(n_owned_));
  ranks_.sum(result);
  return result;
}

void Anderson::learn(std::span<const double> from, std::span<const double> from_step,
                     std::span<const double> to, std::span<const double> to_step) {
  history_.resize(std::max(history_.size(), depth_ + 1));
  auto &[step_change, target_change] = history_[depth_];
  step_change.resize(n_owned_);
  target_change.resize(from.size());
  for (std::size_t i = 0; i < n_owned_; ++i)
    step_change[i] = to_step[i] - from_step[i];
  for (std::size_t i = 0; i < from.size(); ++i)
    target_change[i] = (to[i] - from[i]) + (to_step[i] - from_step[i]);

  const std::vector<double> known = projections(step_change);
  for (std::size_t k = 0; k < depth_; ++k) {
    add_scaled(step_change, -known[k], history_[k].step_change);
    add_scaled(target_change, -known[k], history_[k].target_change);
  }
  const double length = std::sqrt(ranks_.sum(dot(step_change, step_change)));
  constexpr double least_novelty = 1e-3; // a nearly dependent secant would only amplify nonlinearity
  if (length <= least_novelty * std::sqrt(dot(known, known)))
    return;
  for (std::vector<double> *change : {&step_change, &target_change})
    for (double &entry : *change)
      entry *= 1 / length;
  ++depth_;
}

void Anderson::improve(std::span<double> step) const {
  const std::vector<double> weights = projections(step);
  for (std::size_t k = 0; k < depth_; ++k)
    add_scaled(step, -weights[k], history_[k].target_change);
}

} // namespace heart_em
