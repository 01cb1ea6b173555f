#include "models/ionic/pacing.h"

#include "base/error.h"
#include "models/ionic/cell_equations.h"
#include "models/ionic/cvode_cell.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>

namespace heart_em {
namespace {

void record(CellBeat &beat, double time, double potential, double calcium) {
  beat.time_ms.push_back(time);
  beat.potential_mV.push_back(potential);
  beat.calcium_uM.push_back(calcium);
}

CellBeat pace_by_cvode(const CellModel &model, CellState state, const Pacing &pacing) {
  constexpr double tolerance = 1e-9, samples_per_ms = 50;
  CvodeCell cell(model, pacing.period_ms, tolerance);
  for (int beat = 1; beat < pacing.beats; ++beat)
    cell.beat(state);

  std::vector<double> times(std::lround(pacing.period_ms * samples_per_ms));
  for (std::size_t i = 0; i < times.size(); ++i)
    times[i] = i / samples_per_ms;
  times.push_back(pacing.period_ms);
  CellBeat last;
  cell.beat(state, times, [&](double time, std::span<const double> now) {
    record(last, time, now[0], model.equations().calcium(now));
  });
  return last;
}

long steps_per_beat(double period, double dt) {
  constexpr double most_steps = 1e8;
  const double steps = std::round(period / dt);
  if (steps > most_steps)
    throw input_error(
        fmt::format("A period of {:g} ms has {:g} steps of {:g} ms. Give a longer step: at most "
                    "{:g} are kept.",
                    period, steps, dt, most_steps));
  if (std::abs(steps * dt - period) > 1e-9 * period)
    throw input_error(
        fmt::format("The period, {:g} ms, is not a whole number of steps of {:g} ms. Try a step "
                    "of {:.12g} ms.",
                    period, dt, period / std::ceil(period / dt)));
  return std::lround(steps);
}

CellBeat pace_by_kernel(const CellModel &model, const CellState &state, const Pacing &pacing, double dt) {
  check_pacing_period(model, pacing.period_ms);
  const auto cell = model.make_population(1, state, dt, pacing.kernel);
  const long n_steps = steps_per_beat(pacing.period_ms, dt);
  const PacingPulse pulse = model.equations().pulse();
  float potential = state[0];
  CellBeat last;
  const auto observe = [&](int beat, long step) {
    if (std::isnan(potential))
      throw run_error(fmt::format("The cell {} left the physical range {:g} ms into beat {}. Try a shorter "
                                  "step, and check the constants that were changed.",
                                  model.name(), step * dt, beat));
    if (beat == pacing.beats) {
      double calcium = 0;
      cell->calcium({&calcium, 1});
      record(last, step * dt, potential, calcium);
    }
  };
  for (int beat = 1; beat <= pacing.beats; ++beat) {
    observe(beat, 0);
    for (long step = 0; step < n_steps; ++step) {
      // A step that the pulse ends in gets its share of the charge.
      const float stimulus = pulse.amplitude * std::clamp(pulse.duration / dt - step, 0.0, 1.0);
      cell->advance({&potential, 1}, {&stimulus, 1});
      observe(beat, step + 1);
    }
  }
  return last;
}

} // namespace

CellBeat pace(const CellModel &model, const CellState &state, const Pacing &pacing) {
  if (pacing.beats < 1)
    throw input_error(fmt::format("The number of beats is {}. Give at least 1.", pacing.beats));
  return pacing.dt_ms ? pace_by_kernel(model, state, pacing, *pacing.dt_ms)
                      : pace_by_cvode(model, state, pacing);
}

} // namespace heart_em
