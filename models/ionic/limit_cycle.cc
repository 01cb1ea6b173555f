#include "base/error.h"
#include "models/ionic/cell_equations.h"
#include "models/ionic/cvode_cell.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <numeric>

// Sodium needs thousands of beats to settle, but soon does so along one direction at a steady ratio. We
// sum that geometric series and jump (Aitken's method). Only a decaying mode is extrapolated, so the
// result is the rhythm that plain pacing reaches, never an unstable one.
namespace heart_em {
namespace {

constexpr int beats_per_round = 12; // Also a whole number of cycles in alternans and in 2:1 to 4:1 block.
constexpr int most_rounds = 300;
constexpr double integration_tolerance = 1e-8;
constexpr double settled_change = 5e-6; // Relative, in one round.
constexpr double longest_jump = 0.2;    // Relative.
constexpr double least_alignment = 0.999;

using Change = std::vector<double>;

/// Relative to the new state, except in gates that are as good as closed.
Change relative_change(const CellState &from, const CellState &to) {
  constexpr double smallest_scale = 1e-3;
  Change change(to.size());
  for (std::size_t i = 0; i < to.size(); ++i)
    change[i] = (to[i] - from[i]) / (std::abs(to[i]) + smallest_scale);
  return change;
}

double inner(const Change &a, const Change &b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

double largest(const Change &change) {
  return std::abs(std::ranges::max(change, {}, [](double x) { return std::abs(x); }));
}

/// How many times `latest` to add; zero unless the two changes belong to one decaying mode.
double jump_length(const Change &earlier, const Change &latest) {
  const double overlap = inner(earlier, latest), ratio = overlap / inner(earlier, earlier);
  if (overlap < least_alignment * std::sqrt(inner(earlier, earlier) * inner(latest, latest)) || ratio >= 1)
    return 0;
  return std::min(ratio / (1 - ratio), longest_jump / largest(latest));
}

CellState pace_until_settled(const CellModel &model, double period) {
  CvodeCell cell(model, period, integration_tolerance);
  CellState state = model.initial_state();
  Change earlier;
  for (int round = 0; round < most_rounds; ++round) {
    const CellState start = state;
    for (int beat = 0; beat < beats_per_round; ++beat)
      cell.beat(state);
    const Change latest = relative_change(start, state);
    if (largest(latest) < settled_change)
      return state;

    const double length = earlier.empty() ? 0 : jump_length(earlier, latest);
    for (std::size_t i = 0; i < state.size(); ++i)
      state[i] += length * (state[i] - start[i]);
    earlier = length > 0 ? Change() : latest;
  }
  throw run_error(fmt::format("The cell {} has not settled into a rhythm after {} beats of {:g} ms. Try a "
                              "longer period, or smaller changes to its constants.",
                              model.name(), most_rounds * beats_per_round, period));
}

} // namespace

CellState CellModel::limit_cycle(double period_ms, const Cache &cache) const {
  std::string inputs = fmt::format("{} {}", name_, period_ms);
  for (const auto &[key, value] : constants_)
    inputs += fmt::format(" {}={}", key, value);
  return cache.get<CellState>("limit-cycle-1", Bytes(inputs.begin(), inputs.end()),
                              [&] { return pace_until_settled(*this, period_ms); });
}

// Without jumps: rounding in single precision drifts the cell's charge, which would mislead them.
CellState CellModel::limit_cycle(const TissueBeat &sample) const {
  constexpr int n_beats = 500; // three time constants of sodium
  constexpr double dt = longest_step_ms;
  const auto cell = make_population(1, sample.before, dt);
  const PacingPulse pulse = equations_->pulse();
  const long n_steps = std::lround(sample.period_ms / dt), onset = std::lround(sample.activation_ms / dt);
  const long end = onset + std::lround(pulse.duration / dt);
  const auto after_a_beat = [&](CellState state) {
    auto potential = static_cast<float>(state[0]);
    cell->set_state(0, std::span(state).subspan(1));
    for (long step = 0; step < n_steps; ++step) {
      const auto stimulus = static_cast<float>(step >= onset && step < end ? pulse.amplitude : 0);
      cell->advance({&potential, 1}, {&stimulus, 1});
    }
    state[0] = potential;
    cell->get_state(0, std::span(state).subspan(1));
    return state;
  };
  const CellState alone = after_a_beat(sample.before);
  CellState state = sample.after;
  for (int beat = 0; beat < n_beats; ++beat) {
    state = after_a_beat(state);
    for (std::size_t i = 0; i < state.size(); ++i)
      state[i] += sample.after[i] - alone[i];
  }
  return std::isfinite(inner(state, state)) ? state : sample.after;
}

} // namespace heart_em
