#pragma once

#include "base/scalar.h"
#include "models/activation/rdq20.h"

// The formulas of RDQ20-MF, for scalar and SIMD numbers. docs/cells.md has the equations.
namespace heart_em::rdq20 {

template <typename Number>
struct State {
  /// The probability of a triplet of regulatory units, by [permissive neighbours][the centre is permissive]
  /// [it holds calcium]. One neighbour can stand on either side: p[1] is for one of the two.
  Number p[3][2][2];
  /// Moments 0 and 1 of crossbridge elongation, summed over permissive and non-permissive units.
  Number moment[2];
};

template <typename Number>
inline Number at_least(double low, const Number &x) {
  return select(x < low, Number(low), x); // Unlike max, this keeps a NaN.
}

/// Ca / Kd. The published Kd falls linearly with length, through zero; here it stops at a tenth of Kd0.
template <typename Number>
inline Number binding_ratio(const Rdq20 &model, const Number &calcium, const Number &stretch) {
  constexpr double length_of_Kd0 = 2.15, least_share = 0.1;
  const Number Kd = model.Kd0 + model.alpha_Kd * (model.SL0 * stretch - length_of_Kd0);
  return model.calcium_factor * at_least(0, calcium) / at_least(least_share * model.Kd0, Kd);
}

/// The share of a thick filament that faces exactly one thin filament.
template <typename Number>
inline Number overlap(const Rdq20 &model, const Number &stretch) {
  const Number length = model.SL0 * stretch;
  const Number rising = min(2 * (length - model.L_A), length + (model.L_M - 2 * model.L_A));
  const Number falling = (2 * model.L_A + model.L_M) - length;
  return at_least(0, min(min(rising, falling) * (1 / (model.L_M - model.L_B)), Number(1.0)));
}

template <typename Number>
inline Number permissivity(const State<Number> &state) {
  const auto &p = state.p;
  return p[0][1][0] + p[0][1][1] + 2 * (p[1][1][0] + p[1][1][1]) + p[2][1][0] + p[2][1][1];
}

/// At equilibrium the filament is an Ising chain, so each unit follows from its neighbour as in a Markov
/// chain.
inline State<double> steady_state(const Rdq20 &model, double calcium, double stretch) {
  const double ratio = binding_ratio(model, calcium, stretch);
  const double u = model.Q * (ratio + 1 / model.mu) / (1 + ratio);
  const double eigenvalue = (1 + u + sqrt(square(u - 1) + 4 * u / square(model.gamma))) / 2;
  const double next_is_permissive[2] = {1 - 1 / eigenvalue, u / eigenvalue};
  const double P = next_is_permissive[0] / (next_is_permissive[0] + 1 - next_is_permissive[1]);

  State<double> state{.moment = {model.mu0_fP * P / model.r0, model.mu1_fP * P / model.r0}};
  for (int b = 0; b < 2; ++b) {
    const double on = next_is_permissive[b], off = 1 - on, odds = b ? ratio * model.mu : ratio;
    const double neighbours[3] = {off * off, off * on, on * on};
    for (int n = 0; n < 3; ++n) {
      state.p[n][b][0] = (b ? P : 1 - P) * neighbours[n] / (1 + odds);
      state.p[n][b][1] = odds * state.p[n][b][0];
    }
  }
  return state;
}

/// One step of a fixed length: explicit sub-steps of the regulatory units, then one backward Euler step of
/// the crossbridges.
class Step {
public:
  Step(const Rdq20 &model, double dt) : model_(model), dt_(dt) {
    // Forward Euler then keeps the probabilities positive.
    const double longest_substep = 0.8 / (max(model.Q, 2) * model.k_basic * square(model.gamma));
    n_substeps_ = static_cast<long>(std::ceil(dt / longest_substep));
    substep_ = dt / n_substeps_;
    for (int n = 0; n < 3; ++n) {
      opening_[n][1] = substep_ * model.Q * model.k_basic * std::pow(model.gamma, n);
      opening_[n][0] = opening_[n][1] / model.mu;
      closing_[n] = substep_ * model.k_basic * std::pow(model.gamma, 2 - n);
    }
  }

  template <typename Number>
  void advance(State<Number> &state, const Number &calcium, const Number &stretch,
               const Number &stretch_rate) const {
    // Binding is integrated exactly over a sub-step, so that no calcium can make it unstable.
    const Number k_on = model_.k_off * binding_ratio(model_, calcium, stretch);
    Number binding[2], release[2];
    for (int b = 0; b < 2; ++b) {
      const double k_off = b ? model_.k_off / model_.mu : model_.k_off;
      const Number duration = -expm1(-substep_ * (k_on + k_off)) / (k_on + k_off);
      binding[b] = k_on * duration;
      release[b] = k_off * duration;
    }
    for (long i = 0; i < n_substeps_; ++i) {
      flip_tropomyosin(state.p);
      exchange_calcium(state.p, binding, release);
    }

    const Number P = permissivity(state);
    const Number kept = 1 / (1 + dt_ * (model_.r0 + model_.alpha * abs(stretch_rate)));
    state.moment[0] = kept * (state.moment[0] + dt_ * model_.mu0_fP * P);
    state.moment[1] = kept * (state.moment[1] + dt_ * (model_.mu1_fP * P + stretch_rate * state.moment[0]));
  }

private:
  template <typename Number>
  static void exchange_calcium(Number (&p)[3][2][2], const Number *binding, const Number *release) {
    for (int n = 0; n < 3; ++n)
      for (int b = 0; b < 2; ++b) {
        const Number bound = binding[b] * p[n][b][0] - release[b] * p[n][b][1];
        p[n][b][0] -= bound;
        p[n][b][1] += bound;
      }
  }

  template <typename Number>
  void flip_tropomyosin(Number (&p)[3][2][2]) const {
    // The closure: an outer unit flips at the mean rate of centre units with the same known neighbour b.
    constexpr double never_zero = 1e-100;
    Number outer_opening[2], outer_closing[2];
    for (int b = 0; b < 2; ++b) {
      const auto &low = p[b], &high = p[b + 1];
      outer_opening[b] = (opening_[b][0] * low[0][0] + opening_[b][1] * low[0][1] +
                          (opening_[b + 1][0] * high[0][0] + opening_[b + 1][1] * high[0][1])) /
                         (low[0][0] + low[0][1] + (high[0][0] + high[0][1]) + never_zero);
      const Number open_low = low[1][0] + low[1][1], open_high = high[1][0] + high[1][1];
      outer_closing[b] =
          (closing_[b] * open_low + closing_[b + 1] * open_high) / (open_low + open_high + never_zero);
    }
    for (int d = 0; d < 2; ++d) {
      Number opened[3];
      for (int n = 0; n < 3; ++n)
        opened[n] = opening_[n][d] * p[n][0][d] - closing_[n] * p[n][1][d];
      for (int b = 0; b < 2; ++b) {
        const Number first = outer_opening[b] * p[0][b][d] - outer_closing[b] * p[1][b][d];
        const Number second = outer_opening[b] * p[1][b][d] - outer_closing[b] * p[2][b][d];
        const double sign = b ? 1 : -1;
        p[0][b][d] = p[0][b][d] + sign * opened[0] - 2 * first;
        p[1][b][d] = p[1][b][d] + sign * opened[1] + (first - second);
        p[2][b][d] = p[2][b][d] + sign * opened[2] + 2 * second;
      }
    }
  }

  Rdq20 model_;
  double dt_, substep_;
  long n_substeps_;
  double opening_[3][2], closing_[3]; ///< Chances that the centre flips in a sub-step.
};

} // namespace heart_em::rdq20
