#pragma once

#include "parallel/communicator.h"

#include <span>
#include <vector>

namespace heart_em {

/// Anderson's acceleration of the iteration x <- x + step(x). On a linear problem it equals GMRES.
class Anderson {
public:
  /// Only the first `n_owned` entries count in norms; the others are carried along.
  Anderson(const Communicator &ranks, std::size_t n_owned) : ranks_(ranks), n_owned_(n_owned) {}

  bool has_history() const { return depth_ > 0; }
  /// Call this when the meaning of a step changes.
  void forget() { depth_ = 0; }
  /// Records that moving from one point to another changed the step in this way.
  void learn(std::span<const double> from, std::span<const double> from_step, std::span<const double> to,
             std::span<const double> to_step);
  /// Turns a plain step into the best one that the history offers.
  void improve(std::span<double> step) const;

private:
  /// The changes of the step are kept orthonormal, each with the change of x + step that goes with it.
  struct Secant {
    std::vector<double> step_change, target_change;
  };
  std::vector<double> projections(std::span<const double> step) const;

  Communicator ranks_;
  std::size_t n_owned_;
  std::vector<Secant> history_;
  std::size_t depth_ = 0;
};

} // namespace heart_em
