#pragma once

#include "models/activation/rdq20.h"

#include <span>
#include <vector>

namespace heart_em {

/// The force model at many points with one set of parameters. Points are independent, to the bit.
/// To be able to retry a step, keep a copy: that costs far less than the step.
class Sarcomeres {
public:
  /// Twelve probabilities, the first for a triplet with no permissive unit and no calcium, and two moments.
  static constexpr std::size_t state_size = 14;

  /// One point per stretch, each in its steady state at this calcium [uM].
  Sarcomeres(const Rdq20 &model, double resting_calcium, std::span<const double> stretch);

  std::size_t size() const { return tension_.size(); }
  const Rdq20 &model() const { return model_; }

  /// A step of `dt` [s] with the inputs held. Calcium is in uM and counts as zero if negative. The stretch
  /// rate is in 1/s, negative in shortening.
  void advance(double dt, std::span<const double> calcium, std::span<const double> stretch,
               std::span<const double> stretch_rate);

  /// Nominal tension and active stiffness [Pa], as of the last step or the construction.
  std::span<const double> tension() const { return tension_; }
  std::span<const double> stiffness() const { return stiffness_; }

  /// For checkpoints. After `set_state`, tension and stiffness follow with the next step.
  void get_state(std::size_t point, std::span<double> state) const;
  void set_state(std::size_t point, std::span<const double> state);

private:
  Rdq20 model_;
  std::vector<double> state_; ///< By block of points, then by variable.
  std::vector<double> tension_, stiffness_;
};

} // namespace heart_em
