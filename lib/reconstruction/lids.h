#pragma once

#include "reconstruction/blood_pool.h"

namespace heart_em {

/// A patch of a chamber's wall that is no muscle: the cap of a vein, or the plate of a ventricle that has no
/// atrium.
struct Lid {
  Region chamber, region;
  std::vector<SurfaceSpot> spots;
};

/// The share of a pool's surface that has neither a wall nor other blood behind it.
double bare_share(const BloodPool &pool, const Segmentation &heart);

/// Caps lie on the veins and openings of the segmentation. Where it has too few, they lie where veins usually
/// do. Each gets a note.
std::vector<Lid> find_lids(const BloodPools &pools, const Segmentation &heart,
                           std::vector<std::string> &notes);

} // namespace heart_em
