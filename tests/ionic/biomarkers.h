#pragma once

#include "models/ionic/pacing.h"

#include <algorithm>

namespace heart_em::test {

/// In mV, ms and uM. Durations count from the steepest point of the upstroke.
struct Biomarkers {
  double rest, peak, steepest = 0, apd50, apd90, calcium_min, calcium_max;

  explicit Biomarkers(const CellBeat &beat)
      : rest(beat.potential_mV[0]), peak(std::ranges::max(beat.potential_mV)),
        calcium_min(std::ranges::min(beat.calcium_uM)), calcium_max(std::ranges::max(beat.calcium_uM)) {
    const auto &t = beat.time_ms, &V = beat.potential_mV;
    double upstroke = 0;
    for (std::size_t i = 1; i < t.size(); ++i)
      if (const double slope = (V[i] - V[i - 1]) / (t[i] - t[i - 1]); slope > steepest) {
        steepest = slope;
        upstroke = (t[i] + t[i - 1]) / 2;
      }
    const auto duration = [&](double share) {
      const double level = peak - share * (peak - rest);
      std::size_t i = t.size() - 2;
      while (V[i] < level)
        --i;
      return t[i] + (t[i + 1] - t[i]) * (V[i] - level) / (V[i] - V[i + 1]) - upstroke;
    };
    apd50 = duration(0.5);
    apd90 = duration(0.9);
  }
};

} // namespace heart_em::test
