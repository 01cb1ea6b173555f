#include "models/circulation/emulator.h"

#include <algorithm>
#include <cmath>

namespace heart_em {
namespace {

// Errors in these constants slow the approach to the limit cycle, and do not move it.
constexpr double passive_exponent = 2.8; // of the end-diastolic relation of Klotz et al. (2006)
constexpr double length_exponent = 0.5;
constexpr double speed_time = 0.1; // emptying the whole volume in this time [s] leaves 1/e of the force
constexpr double least_resistance = 2e-3; // of a relaxed wall [mmHg s/mL]
constexpr double least_rest_pressure = 1; // [mmHg]

constexpr int most_beats = 400;
constexpr double periodic_within = 1e-3; // [mL], [mmHg]

double distance(const CirculationState &a, const CirculationState &b) {
  double largest = 0;
  for (int i = 0; i < 4; ++i)
    largest = std::max({largest, std::abs(a.volume[i] - b.volume[i]),
                        std::abs(a.vessel_pressure[i] - b.vessel_pressure[i])});
  return largest;
}

} // namespace

Emulator::Emulator(BeatStates sample, std::array<bool, 4> external)
    : sample_(std::move(sample)), external_(external), dt_(sample_[1].time - sample_[0].time) {}

/// All chambers are relaxed at the end of a beat.
double Emulator::passive_pressure(int chamber, double volume) const {
  const CirculationState &relaxed = sample_.back();
  return std::max(least_rest_pressure, relaxed.pressure[chamber]) *
         std::pow(volume / relaxed.volume[chamber], passive_exponent);
}

/// Linearised about the volumes that the sampled step would lead to from `volumes`.
ChamberLaw Emulator::law(std::size_t step, const Four &volumes, const Four &strength) const {
  ChamberLaw law;
  for (int i = 0; i < 4; ++i) {
    if (!external_[i])
      continue;
    const double sampled = sample_[step].volume[i];
    const double volume = volumes[i] * sampled / sample_[step - 1].volume[i];
    const double excess = sample_[step].pressure[i] - passive_pressure(i, sampled);
    const double passive = passive_pressure(i, volume);
    const double active = strength[i] * std::max(0.0, excess) * std::pow(volume / sampled, length_exponent);
    const double stiffness = (passive_exponent * passive + length_exponent * active) / volume +
                             (least_resistance + speed_time * active / volume) / dt_;
    law.compliance[i][i] = 1 / stiffness;
    law.volume[i] = volume - (passive + active + std::min(0.0, excess)) / stiffness;
  }
  return law;
}

BeatStates Emulator::limit_cycle(const CirculationSettings &settings, const CirculationState &start,
                                 const Four &strength) const {
  Circulation loop(settings, sample_.back().time - sample_.front().time, external_);
  BeatStates beat{start};
  for (int count = 0;
       count < most_beats && (count == 0 || distance(beat.front(), beat.back()) > periodic_within); ++count) {
    beat = {beat.back()};
    beat[0].time = 0;
    loop.set_state(beat[0]);
    for (std::size_t step = 1; step < sample_.size(); ++step) {
      const Four pressures = loop.pressures_after(dt_, law(step, loop.state().volume, strength));
      if (!std::ranges::all_of(pressures, [](double p) { return std::isfinite(p); }))
        return {};
      loop.advance(dt_, pressures);
      beat.push_back(loop.state());
    }
  }
  return beat;
}

} // namespace heart_em
