#include "models/circulation/circulation.h"

#include "base/error.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <tuple>

namespace heart_em {

using namespace circulation;

namespace {

/// Gaussian elimination with row pivoting. A singular matrix gives a result that is not finite.
Four solve(std::array<Four, 4> matrix, Four x) {
  for (int k = 0; k < 4; ++k) {
    for (int i = k + 1; i < 4; ++i)
      if (std::abs(matrix[i][k]) > std::abs(matrix[k][k])) {
        std::swap(matrix[i], matrix[k]);
        std::swap(x[i], x[k]);
      }
    for (int i = k + 1; i < 4; ++i) {
      const double factor = matrix[i][k] / matrix[k][k];
      for (int j = k; j < 4; ++j)
        matrix[i][j] -= factor * matrix[k][j];
      x[i] -= factor * x[k];
    }
  }
  for (int i = 3; i >= 0; --i) {
    for (int j = i + 1; j < 4; ++j)
      x[i] -= matrix[i][j] * x[j];
    x[i] /= matrix[i][i];
  }
  return x;
}

bool is_finite(const Four &values) {
  return std::ranges::all_of(values, [](double x) { return std::isfinite(x); });
}

} // namespace

Circulation::Circulation(const CirculationSettings &settings, double period, std::array<bool, 4> external)
    : settings_(settings), period_(period), external_(external) {
  Four pressures;
  for (int i = 0; i < 4; ++i) {
    const ElastanceChamber &chamber = settings.chambers[i];
    const double twitch = chamber.contraction_time + chamber.relaxation_time;
    if (!external[i] && twitch > period * (1 + 1e-12))
      throw setting_error(fmt::format("{}.contraction_time", chamber_names[i]),
                          fmt::format("and relaxation_time add up to {:g} s, more than the period of {:g} s. "
                                      "Shorten them, or lengthen the period.",
                                      twitch, period));
    state_.volume[i] = chamber.initial_volume;
    pressures[i] = chamber.elastance(0, period) * (chamber.initial_volume - chamber.unstressed_volume);
    state_.vessel_pressure[i] = settings.vessels[i].initial_pressure;
    state_.vessel_flow[i] = settings.vessels[i].initial_flow;
  }
  state_ = with_pressures(pressures);
}

void Circulation::set_chamber(int chamber, double volume, double pressure) {
  state_.vessel_pressure[VEN_SYS] +=
      (state_.volume[chamber] - volume) / settings_.vessels[VEN_SYS].compliance;
  state_.volume[chamber] = volume;
  state_.pressure[chamber] = pressure;
  state_ = with_pressures(state_.pressure);
}

double Circulation::conductance(int valve, bool open) const {
  const Valve &own = settings_.valves[valve];
  return 1 / ((open ? own.open_resistance : own.closed_resistance) +
              (valve == AV ? settings_.aortic_impedance : 0));
}

CirculationState Circulation::with_pressures(const Four &pressures) const {
  CirculationState state = state_;
  state.pressure = pressures;
  const Four drops = valve_drops(state);
  for (int i = 0; i < 4; ++i)
    state.valve_flow[i] = conductance(i, drops[i] > 0) * drops[i];
  return state;
}

ChamberLaw Circulation::with_elastances(const ChamberLaw &law, double time) const {
  ChamberLaw all;
  for (int i = 0; i < 4; ++i) {
    all.volume[i] = external_[i] ? law.volume[i] : settings_.chambers[i].unstressed_volume;
    for (int j = 0; j < 4; ++j)
      if (external_[i] && external_[j])
        all.compliance[i][j] = law.compliance[i][j];
    if (!external_[i])
      all.compliance[i][i] = 1 / settings_.chambers[i].elastance(time, period_);
  }
  return all;
}

Four Circulation::pressures_with(OpenValves open, double dt, const ChamberLaw &law) const {
  std::array<Four, 4> matrix = law.compliance;
  Four blood;
  for (const auto &[atrium, ventricle, vein, artery] :
       {std::tuple(LA, LV, VEN_PUL, AR_SYS), std::tuple(RA, RV, VEN_SYS, AR_PUL)}) {
    const double inlet = dt * conductance(atrium, (open >> atrium) & 1);
    const double outlet = dt * conductance(ventricle, (open >> ventricle) & 1);
    matrix[atrium][atrium] += inlet;
    matrix[atrium][ventricle] -= inlet;
    matrix[ventricle][atrium] -= inlet;
    matrix[ventricle][ventricle] += inlet + outlet;
    blood[atrium] = state_.volume[atrium] - law.volume[atrium] + dt * state_.vessel_flow[vein];
    blood[ventricle] =
        state_.volume[ventricle] - law.volume[ventricle] + outlet * state_.vessel_pressure[artery];
  }
  return solve(matrix, blood);
}

Four Circulation::pressures_after(double dt, const ChamberLaw &law) const {
  // Trying the 16 settings of the valves cannot cycle. Those that switch the fewest valves come first.
  constexpr std::array<OpenValves, 16> switches{0, 1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 7, 11, 13, 14, 15};
  const ChamberLaw all = with_elastances(law, state_.time + dt);
  OpenValves present = 0;
  for (int i = 0; i < 4; ++i)
    present |= (state_.valve_flow[i] > 0) << i;

  // Rounding can leave a valve that is just switching on the wrong side in both of its settings.
  double least_violation = 1e-6;
  Four best{NAN, NAN, NAN, NAN};
  CirculationState trial = state_;
  for (const OpenValves switched : switches) {
    const OpenValves open = present ^ switched;
    trial.pressure = pressures_with(open, dt, all);
    if (!is_finite(trial.pressure))
      continue;
    const Four drops = valve_drops(trial);
    double violation = 0;
    for (int i = 0; i < 4; ++i)
      violation = std::max(violation, (open >> i) & 1 ? -drops[i] : drops[i]);
    if (violation == 0)
      return trial.pressure;
    if (violation < least_violation) {
      least_violation = violation;
      best = trial.pressure;
    }
  }
  return best;
}

Four Circulation::volumes_after(double dt, const Four &pressures) const {
  const Four rates = volume_rates(with_pressures(pressures));
  Four volumes = state_.volume;
  for (int i = 0; i < 4; ++i)
    volumes[i] += dt * rates[i];
  return volumes;
}

/// A vessel's flow and the pressures at its ends leapfrog, which is stable only up to a certain step.
void Circulation::check_step(double dt) const {
  const auto peak_elastance = [&](int i) {
    return external_[i] ? 0
                        : settings_.chambers[i].passive_elastance + settings_.chambers[i].active_elastance;
  };
  const Four downstream{1 / settings_.vessels[VEN_SYS].compliance, peak_elastance(RA),
                        1 / settings_.vessels[VEN_PUL].compliance, peak_elastance(LA)};
  for (int i = 0; i < 4; ++i) {
    const Vessel &vessel = settings_.vessels[i];
    const double stiffness = 1 / vessel.compliance + downstream[i], R = vessel.resistance;
    const double longest = (R + std::sqrt(R * R + 4 * vessel.inertance * stiffness)) / stiffness;
    if (dt >= longest)
      throw run_error(fmt::format("The circulation is unstable in {} with a step of {:g} s. Give a step well "
                                  "below {:.3g} s, or more compliance or inertance there.",
                                  vessel_names[i], dt, longest));
  }
}

void Circulation::advance(double dt, const Four &pressures) {
  check_step(dt);
  if (!is_finite(pressures))
    throw run_error(fmt::format(
        "The chamber pressures are not finite at t = {:g} s. Try a shorter time step.", state_.time + dt));
  CirculationState next = with_pressures(pressures);
  next.time += dt;
  next.volume = volumes_after(dt, pressures);
  const Four pressure_rates = vessel_pressure_rates(settings_, next);
  for (int i = 0; i < 4; ++i)
    next.vessel_pressure[i] += dt * pressure_rates[i];
  // The flows see the new pressures, and their resistances are implicit: L / R can be below one step.
  const Four flow_rates = vessel_flow_rates(settings_, next);
  for (int i = 0; i < 4; ++i) {
    const Vessel &vessel = settings_.vessels[i];
    next.vessel_flow[i] += dt * flow_rates[i] / (1 + dt * vessel.resistance / vessel.inertance);
  }
  state_ = next;
}

double Circulation::aortic_pressure() const {
  return state_.vessel_pressure[AR_SYS] + settings_.aortic_impedance * state_.valve_flow[AV];
}

double Circulation::pulmonary_pressure() const {
  return state_.vessel_pressure[AR_PUL];
}

double Circulation::total_volume() const {
  double total = 0;
  for (int i = 0; i < 4; ++i)
    total += state_.volume[i] + settings_.vessels[i].compliance * state_.vessel_pressure[i];
  return total;
}

std::vector<std::string> Circulation::trace_names() {
  std::vector<std::string> names;
  const auto add = [&](const char *symbol, const auto &parts, const char *unit) {
    for (const char *part : parts)
      names.push_back(fmt::format("{}_{}_{}", symbol, part, unit));
  };
  add("V", chamber_names, "mL");
  add("p", chamber_names, "mmHg");
  add("p", vessel_names, "mmHg");
  add("Q", valve_names, "mL_per_s");
  add("Q", vessel_names, "mL_per_s");
  names.insert(names.end(), {"p_aorta_mmHg", "V_total_mL"});
  return names;
}

std::vector<double> Circulation::trace_values() const {
  std::vector<double> values;
  for (const Four &four :
       {state_.volume, state_.pressure, state_.vessel_pressure, state_.valve_flow, state_.vessel_flow})
    values.insert(values.end(), four.begin(), four.end());
  values.insert(values.end(), {aortic_pressure(), total_volume()});
  return values;
}

} // namespace heart_em
