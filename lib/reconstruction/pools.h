#pragma once

#include "reconstruction/blood_pool.h"

namespace heart_em {

/// Cuts the arteries, with their walls, to a stump beyond their valves.
void trim_arteries(Segmentation &heart);

/// The pools as they were segmented. It is an input error if a chamber is in pieces, or a valve has no
/// ventricle before it.
BloodPools segmented_pools(const Segmentation &heart);

/// Pools of the same volumes that a mesh can follow: at least `gap` apart, and without clefts or strands
/// thinner than twice `radius`.
BloodPools parted_pools(const BloodPools &pools, double gap, double radius);

} // namespace heart_em
