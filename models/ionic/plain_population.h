#pragma once

#include "models/ionic/kinetics.h"
#include "models/ionic/population.h"

#include <vector>

namespace heart_em::ionic {

/// The baseline: one cell at a time, in double precision, with every formula evaluated in every step.
template <typename Model>
class PlainPopulation final : public CellPopulation {
public:
  PlainPopulation(const Model &model, std::size_t n, double dt)
      : model_(model), step_(dt), dt_(dt), cells_(n) {}

  std::size_t size() const override { return cells_.size(); }
  void set_stride(int stride) override { dt_ = stride * step_; }

  void advance(std::span<float> potential, std::span<const float> stimulus) override {
    for (std::size_t cell = 0; cell < size(); ++cell) {
      const double V = nan_unless(abs(potential[cell]) < potential_limit, double{potential[cell]});
      const double applied = stimulus.empty() ? 0 : stimulus[cell];
      Variables<Model, double> y = cells_[cell];
      potential[cell] = rush_larsen_step(model_, dt_, V, applied, step_terms(model_, V, dt_).data(), y);
      for (int i = 0; i < Model::n_variables; ++i)
        cells_[cell][i] = i < Model::n_gates ? y[i] : cells_[cell][i] + y[i];
    }
  }

  void calcium(std::span<double> concentration) const override {
    for (std::size_t cell = 0; cell < size(); ++cell)
      concentration[cell] = micromolar_per_millimolar * cells_[cell][Model::Ca_i];
  }

  std::size_t state_size() const override { return Model::n_variables; }

  void get_state(std::size_t cell, std::span<double> state) const override {
    std::ranges::copy(cells_[cell], state.begin());
  }

  void set_state(std::size_t cell, std::span<const double> state) override {
    std::copy_n(state.begin(), Model::n_variables, cells_[cell].begin());
  }

private:
  Model model_;
  double step_, dt_;
  std::vector<Variables<Model, double>> cells_;
};

} // namespace heart_em::ionic
