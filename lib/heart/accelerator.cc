#include "heart/accelerator.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

constexpr double transfusion_time = 50 * units::ms;

} // namespace

BeatStates states_of(const BeatTraces &beat) {
  using namespace circulation;
  BeatStates states(beat.at("t_s").size());
  const auto read = [&](Four CirculationState::*member, const auto &names, const char *quantity,
                        const char *unit) {
    for (int i = 0; i < 4; ++i) {
      const std::vector<double> &column = beat.at(fmt::format("{}_{}_{}", quantity, names[i], unit));
      for (std::size_t row = 0; row < states.size(); ++row)
        (states[row].*member)[i] = column[row];
    }
  };
  read(&CirculationState::volume, chamber_names, "V", "mL");
  read(&CirculationState::pressure, chamber_names, "p", "mmHg");
  read(&CirculationState::valve_flow, valve_names, "Q", "mL_per_s");
  read(&CirculationState::vessel_pressure, vessel_names, "p", "mmHg");
  read(&CirculationState::vessel_flow, vessel_names, "Q", "mL_per_s");
  for (std::size_t row = 0; row < states.size(); ++row)
    states[row].time = beat.at("t_s")[row];
  return states;
}

BeatTraces traces_of(const BeatStates &beat, const CirculationSettings &settings, double period) {
  Circulation loop(settings, period, {true, true, true, true});
  const std::vector<std::string> names = Circulation::trace_names();
  BeatTraces traces;
  for (const CirculationState &state : beat) {
    loop.set_state(state);
    traces["t_s"].push_back(state.time);
    const std::vector<double> values = loop.trace_values();
    for (std::size_t i = 0; i < names.size(); ++i)
      traces[names[i]].push_back(values[i]);
  }
  return traces;
}

void Accelerator::add_to_veins(CirculationState &state, int chamber, double volume) const {
  using namespace circulation;
  const int veins = chamber == LA || chamber == LV ? VEN_PUL : VEN_SYS;
  state.vessel_pressure[veins] += volume / heart_.settings().circulation->vessels[veins].compliance;
}

bool Accelerator::after_beat(const BeatTraces &beat) {
  const CirculationState now = heart_.circulation()->state();
  const auto external = heart_.loading() ? heart_.loading()->external_chambers() : std::array<bool, 4>{};
  const BeatStates cycle =
      Emulator(states_of(beat), external).limit_cycle(*heart_.settings().circulation, now);
  if (cycle.empty())
    return false;
  CirculationState state = cycle.back();
  state.time = now.time;
  for (int i = 0; i < 4; ++i)
    if (external[i]) {
      waiting_[i] = state.volume[i] - now.volume[i];
      state.volume[i] = now.volume[i];
      state.pressure[i] = now.pressure[i];
      add_to_veins(state, i, waiting_[i]);
    }
  heart_.circulation()->set_state(state);
  steps_left_ = heart_.settings().time.steps_to(transfusion_time);
  return true;
}

void Accelerator::before_step() {
  if (steps_left_ == 0)
    return;
  CirculationState state = heart_.circulation()->state();
  for (int i = 0; i < 4; ++i) {
    const double share = waiting_[i] / static_cast<double>(steps_left_);
    waiting_[i] -= share;
    state.volume[i] += share;
    add_to_veins(state, i, -share);
  }
  heart_.circulation()->set_state(state);
  --steps_left_;
}

void Accelerator::archive(StateArchive &archive) {
  archive.common("accelerator/waiting", waiting_);
  archive.number("accelerator/steps_left", steps_left_);
}

} // namespace heart_em
