#pragma once

// The one header that the file of a model includes.

#include "models/ionic/cell_equations.h"
#include "models/ionic/fast_population.h"
#include "models/ionic/plain_population.h"

namespace heart_em::ionic {

/// Serves a model's formulas to CVODE and to both kernels.
template <typename Model>
class EquationsOf final : public CellEquations {
public:
  explicit EquationsOf(const Model &model) : model_(model) {}

  std::vector<CellConstant> bind_constants() override { return model_.bind_constants(); }
  std::vector<std::string> state_names() const override { return {Model::names.begin(), Model::names.end()}; }
  CellState initial_state() const override { return {model_.initial.begin(), model_.initial.end()}; }
  PacingPulse pulse() const override { return Model::pulse; }

  double calcium(std::span<const double> state) const override {
    return micromolar_per_millimolar * state[1 + Model::Ca_i];
  }

  void derivatives(std::span<const double> state, double stimulus, std::span<double> rates) const override {
    Variables<Model, double> y;
    std::copy_n(state.begin() + 1, y.size(), y.begin());
    const VoltageTerms<Model> terms = model_.voltage_terms(state[0]);
    Rates<Model, double> all = model_.rates(state[0], stimulus, y, terms.factor.data());
    std::ranges::copy(terms.gate, all.gate.begin());
    rates[0] = all.potential;
    for (int i = 0; i < Model::n_variables; ++i)
      rates[1 + i] = i < Model::n_gates ? (all.gate[i].steady - y[i]) / all.gate[i].tau : all.pool[i];
  }

  std::unique_ptr<CellPopulation> make_population(std::size_t n, double dt_ms,
                                                  CellKernel kernel) const override {
    if (kernel == CellKernel::plain)
      return std::make_unique<PlainPopulation<Model>>(model_, n, dt_ms);
    return std::make_unique<FastPopulation<Model>>(model_, n, dt_ms);
  }

private:
  Model model_;
};

/// A global object of this type offers a model under a name.
struct Registration {
  template <typename Model>
  Registration(const char *name, const Model &model) {
    cell_registry()[name] = [model] { return std::make_unique<EquationsOf<Model>>(model); };
  }
};

} // namespace heart_em::ionic
