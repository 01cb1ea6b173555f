#pragma once

#include "base/section.h"
#include "models/ionic/cell_model.h"

#include <functional>

namespace heart_em {

/// A constant of a model, bound to the member that holds it.
struct CellConstant {
  const char *name;
  double *value;
  Range range = positive;
};

/// The square pulse that paces a single cell.
struct PacingPulse {
  double amplitude; ///< mV/ms, depolarising.
  double duration;  ///< ms
};

/// What the solvers need of any ionic model. cell_registration.h makes one from a model's formulas.
class CellEquations {
public:
  virtual ~CellEquations() = default;

  virtual std::vector<CellConstant> bind_constants() = 0;
  virtual std::vector<std::string> state_names() const = 0;
  virtual CellState initial_state() const = 0;
  virtual PacingPulse pulse() const = 0;
  /// Free cytosolic calcium [uM].
  virtual double calcium(std::span<const double> state) const = 0;
  /// The rate of change of each variable, per ms.
  virtual void derivatives(std::span<const double> state, double stimulus, std::span<double> rates) const = 0;
  virtual std::unique_ptr<CellPopulation> make_population(std::size_t n, double dt_ms,
                                                          CellKernel kernel) const = 0;
};

using CellFactory = std::function<std::unique_ptr<CellEquations>()>;

/// The models by name.
std::map<std::string, CellFactory> &cell_registry();

} // namespace heart_em
