#pragma once

#include "reconstruction/blood_pool.h"

namespace heart_em {

/// A pool whose name is sought.
struct PoolCandidate {
  int part; ///< One of its parts, to speak of.
  BloodPool pool;
  std::optional<Region> region;
};

/// Names the ventricles and what lies beyond their valves, apart from the pools that have a name already.
/// Some may be left without one. What is ambiguous is an input error.
void name_chambers(std::vector<PoolCandidate> &pools, const Segmentation &heart);

} // namespace heart_em
