#pragma once

#include "base/cache.h"
#include "models/ionic/population.h"

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace heart_em {

class CellEquations;

/// The potential [mV], then the other variables, in the order of `state_names()` and in CellML units.
using CellState = std::vector<double>;

enum class CellKernel {
  fast, ///< SIMD, voltage tables, mixed precision.
  plain ///< The same scheme in scalar double precision, without tables: the baseline.
};

/// A cell in tissue, over a beat in which a wave excited it.
struct TissueBeat {
  CellState before, after;
  double period_ms = 0, activation_ms = 0;
};

/// An ionic model with its constants. It owns no state and is cheap to copy. Times are in ms.
class CellModel {
public:
  /// Every model is tested to be stable at this step.
  static constexpr double longest_step_ms = 0.1;
  /// The same away from upstrokes.
  static constexpr double longest_quiet_step_ms = 0.25;

  static std::vector<std::string> names();

  /// `changes` holds constants by their CellML names, in CellML units. An unknown model or constant, or an
  /// impossible value, throws an input error that says what to write instead.
  explicit CellModel(std::string name, const std::map<std::string, double> &changes = {});

  const std::string &name() const { return name_; }
  /// Every constant, with the changes.
  const std::map<std::string, double> &constants() const { return constants_; }
  /// "V" first.
  std::vector<std::string> state_names() const;
  /// The published initial state.
  CellState initial_state() const;
  /// The state just before a stimulus, once pacing at this period has settled. Takes seconds unless cached.
  CellState limit_cycle(double period_ms, const Cache &cache) const;
  /// Where more such beats lead. A single cell stands in for the tissue, and gets after each beat what it
  /// lacked in the sample, so the stand-in's error slows the approach and does not move its end. If the
  /// stand-in fails, the result is `sample.after`.
  CellState limit_cycle(const TissueBeat &sample) const;

  /// `n` cells in `state`. The caller starts their potentials at `state[0]`.
  std::unique_ptr<CellPopulation> make_population(std::size_t n, const CellState &state, double dt_ms,
                                                  CellKernel kernel = CellKernel::fast) const;

  const CellEquations &equations() const { return *equations_; }

private:
  std::string name_;
  std::map<std::string, double> constants_;
  std::shared_ptr<const CellEquations> equations_;
};

} // namespace heart_em
