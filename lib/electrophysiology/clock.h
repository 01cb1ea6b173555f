#pragma once

#include <cmath>
#include <cstdint>

namespace heart_em {

/// Counts time in steps, so that rounding cannot change a pulse from one beat to the next.
struct StepClock {
  using Steps = std::int64_t;

  double step = 0;   ///< [s]
  double period = 0; ///< [s]

  Steps steps(double time) const { return std::llround(time / step); }
  double time(Steps n) const { return static_cast<double>(n) * step; }

  /// The steps from the start of the beat that holds step `n`. A beat starts at the step nearest its time.
  Steps into_beat(Steps n) const {
    const double beat = std::floor((time(n) + step) / period);
    return n >= steps(beat * period) ? n - steps(beat * period) : n - steps((beat - 1) * period);
  }
};

} // namespace heart_em
