#include "electrophysiology/upstrokes.h"

#include <algorithm>
#include <cmath>

namespace heart_em {

bool moves_more_than(float limit, std::span<const float> before, std::span<const float> now) {
  int count = 0;
  for (std::size_t i = 0; i < now.size(); ++i)
    count += std::abs(now[i] - before[i]) > limit;
  return count > 0;
}

void find_upstrokes(std::span<float> before, std::span<const float> now, float threshold,
                    std::vector<Upstroke> &found) {
  constexpr std::size_t run = 256; // few runs have an upstroke, and counting them vectorises
  const auto rose = [&](std::size_t i) { return int(before[i] < threshold) & int(now[i] >= threshold); };
  found.clear();
  for (std::size_t first = 0; first < now.size(); first += run) {
    const std::size_t end = std::min(first + run, now.size());
    int count = 0;
    for (std::size_t i = first; i < end; ++i)
      count += rose(i);
    for (std::size_t i = first; count > 0 && i < end; ++i)
      if (rose(i))
        found.push_back({static_cast<Index>(i), (threshold - before[i]) / (now[i] - before[i])});
  }
  std::ranges::copy(now, before.begin());
}

} // namespace heart_em
