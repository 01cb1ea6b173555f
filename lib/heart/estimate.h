#pragma once

#include "heart/geometry.h"

namespace heart_em {

/// A line on the memory and the time that a run will take, scaled from the benchmarks of
/// docs/performance.md. Empty for a case without a mesh.
std::string cost_estimate(const Case &settings, const Geometry &geometry, int n_ranks);

} // namespace heart_em
