#pragma once

#include "base/scalar.h"

#include <array>
#include <limits>

// The terms in which an ionic model is written, and the time step that all models share.
//
// A model is a struct. It orders its variables as voltage gates, other gates, then pools (concentrations,
// and whatever else is positive and advances by forward Euler), and splits its formulas in two:
//   voltage_terms(V)  all that depends on the potential alone, which the fast kernel tabulates;
//   rates(V, stimulus, y, factor)  the rest, for scalar and SIMD numbers.
namespace heart_em::ionic {

constexpr double micromolar_per_millimolar = 1e3;

/// dw/dt = (steady - w) / tau
template <typename Number>
struct Gate {
  Number steady, tau;
};

/// The gate dw/dt = alpha (1 - w) - beta w.
inline Gate<double> gate_of_rates(double alpha, double beta) {
  return {alpha / (alpha + beta), 1 / (alpha + beta)};
}

/// 1 / (1 + exp(x)). The bound keeps exp within single precision, and moves the result by under 1e-34.
template <typename Number>
inline Number falling(const Number &x) {
  constexpr double bound = 80;
  return 1 / (1 + exp(min(max(x, Number(-bound)), Number(bound))));
}

/// x / (exp(x) - 1), continued through x = 0.
inline double bernoulli(double x) {
  return x == 0 ? 1 : x / expm1(x);
}

template <typename Number>
inline Number cube(const Number &x) {
  return x * x * x;
}

template <typename Model, typename Number>
using Variables = std::array<Number, Model::n_variables>;

template <typename Model>
struct VoltageTerms {
  std::array<Gate<double>, Model::n_voltage_gates> gate;
  std::array<double, Model::n_factors> factor;
};

/// Both arrays are indexed by variable; a model fills in its other gates and its pools.
template <typename Model, typename Number>
struct Rates {
  Number potential;
  std::array<Gate<Number>, Model::n_gates> gate;
  Variables<Model, Number> pool;
};

/// What a step needs of the voltage terms: each gate's steady value and the share of the way to it that
/// one step covers, then the factors.
template <typename Model>
constexpr int n_step_terms = 2 * Model::n_voltage_gates + Model::n_factors;

template <typename Model>
std::array<double, n_step_terms<Model>> step_terms(const Model &model, double V, double dt) {
  const VoltageTerms<Model> terms = model.voltage_terms(V);
  std::array<double, n_step_terms<Model>> result;
  for (int i = 0; i < Model::n_voltage_gates; ++i) {
    result[2 * i] = terms.gate[i].steady;
    result[2 * i + 1] = -expm1(-dt / terms.gate[i].tau);
  }
  std::ranges::copy(terms.factor, result.begin() + 2 * Model::n_voltage_gates);
  return result;
}

/// `value` if `condition` holds, and NaN otherwise.
template <typename Condition, typename Number>
inline Number nan_unless(const Condition &condition, const Number &value) {
  return select(condition, value, Number(std::numeric_limits<double>::quiet_NaN()));
}

/// One Rush-Larsen step. Advances the gates in `y` and returns the new potential. Each pool in `y` is
/// replaced by its increment, which the caller adds in double precision.
///
/// The currents see the gates as they were before the step. The other order errs less in a single cell, but
/// makes waves in tissue about 6 % too fast at 0.05 ms.
template <typename Model, typename Number>
inline Number rush_larsen_step(const Model &model, double dt, const Number &V, const Number &stimulus,
                               const Number *terms, Variables<Model, Number> &y) {
  const Rates<Model, Number> rates = model.rates(V, stimulus, y, terms + 2 * Model::n_voltage_gates);

#pragma GCC unroll 64
  for (int i = 0; i < Model::n_voltage_gates; ++i)
    y[i] += (terms[2 * i] - y[i]) * terms[2 * i + 1];

#pragma GCC unroll 64
  for (int i = Model::n_voltage_gates; i < Model::n_gates; ++i) {
    // 1 - exp(-dt / tau) to second order, and within [0, 1) for any step.
    const Number &tau = rates.gate[i].tau;
    const Number gained = dt * (tau + dt / 2);
    y[i] += (rates.gate[i].steady - y[i]) * gained / (square(tau) + gained);
  }
  Number next = V + dt * rates.potential;
#pragma GCC unroll 64
  for (int i = Model::n_gates; i < Model::n_variables; ++i) {
    next = nan_unless(y[i] > 0, next); // The SIMD logarithm does not signal a bad argument.
    y[i] = dt * rates.pool[i];
  }
  return next;
}

} // namespace heart_em::ionic
