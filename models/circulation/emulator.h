#pragma once

#include "models/circulation/circulation.h"

namespace heart_em {

/// The states at the steps of one beat, both ends included.
using BeatStates = std::vector<CirculationState>;

/// Stands in for the 3D chambers, so that hundreds of beats take a fraction of a second. It follows the idea
/// of Regazzoni and Quarteroni (2021).
///
/// Each chamber's sampled pressure is split into a passive part, which goes with a power of the volume, and
/// an active part, which grows with the volume and falls with the speed of emptying. The emulator repeats the
/// sampled beat exactly, so that where it and the 3D heart agree, both are on the true limit cycle.
class Emulator {
public:
  /// `sample` needs only the times, volumes and pressures.
  Emulator(BeatStates sample, std::array<bool, 4> external);

  /// The periodic beat that `start` leads to, with each chamber's active part scaled by its `strength`.
  /// It is empty if the emulated circulation breaks down.
  BeatStates limit_cycle(const CirculationSettings &settings, const CirculationState &start,
                         const Four &strength = {1, 1, 1, 1}) const;

private:
  double passive_pressure(int chamber, double volume) const;
  ChamberLaw law(std::size_t step, const Four &volumes, const Four &strength) const;

  BeatStates sample_;
  std::array<bool, 4> external_;
  double dt_;
};

} // namespace heart_em
