#pragma once

#include "base/geometry.h"

#include <span>
#include <vector>

namespace heart_em {

struct Upstroke {
  Index point;
  float fraction; ///< Of the step, by linear interpolation.
};

/// Whether the potential moved by more than `limit` at any point.
bool moves_more_than(float limit, std::span<const float> before, std::span<const float> now);

/// Lists the points whose potential rose through `threshold` in a step, and copies `now` to `before`.
void find_upstrokes(std::span<float> before, std::span<const float> now, float threshold,
                    std::vector<Upstroke> &found);

} // namespace heart_em
