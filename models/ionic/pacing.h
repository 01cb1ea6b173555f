#pragma once

#include "models/ionic/cell_model.h"

#include <optional>

namespace heart_em {

/// A train of the model's own pulses, given to one cell.
struct Pacing {
  double period_ms = 800;
  int beats = 1;
  /// With a step, the tissue's kernel integrates. Without, CVODE does.
  std::optional<double> dt_ms;
  CellKernel kernel = CellKernel::fast;
};

/// One beat from its stimulus to the next, both included: every step of the kernel, or every 0.02 ms of
/// CVODE.
struct CellBeat {
  std::vector<double> time_ms, potential_mV, calcium_uM;
};

/// Paces a cell that starts in `state`, and returns the last beat.
CellBeat pace(const CellModel &model, const CellState &state, const Pacing &pacing);

} // namespace heart_em
