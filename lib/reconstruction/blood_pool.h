#pragma once

#include "reconstruction/segmentation.h"

namespace heart_em {

struct SurfaceSpot {
  Vec3 position, normal;
};

/// The signed distance to the largest piece of a mask, with its holes filled, its steps blurred away and its
/// volume kept.
LevelSet smooth_piece(const VoxelMask &mask, double blur);

/// One piece of blood without holes, as a smooth shape.
struct BloodPool {
  LevelSet distance;
  ShapeMeasures measures;
  std::vector<SurfaceSpot> spots; ///< Spread evenly over the surface.

  explicit BloodPool(LevelSet signed_distance);
  BloodPool(const Segmentation &heart, const Segmentation::PartFilter &is_chosen);

  double distance_at(const Vec3 &x) const { return level_at(distance, x); }
  /// The integral of `weight(spot)` over the surface.
  double area_of(const auto &weight) const {
    double sum = 0;
    for (const SurfaceSpot &spot : spots)
      sum += weight(spot);
    return spots.empty() ? 0 : sum * measures.area / double(spots.size());
  }
  /// The connected patches of the spots for which `holds(spot)` is true, the largest first.
  std::vector<std::vector<SurfaceSpot>> patches(const std::function<bool(const SurfaceSpot &)> &holds) const;
};

using BloodPools = std::map<Region, BloodPool>;

Vec3 centre_of(std::span<const SurfaceSpot> spots);

/// Where two pools come nearest, as they do at a valve.
struct PoolContact {
  double gap = 0;
  Vec3 centre;
  /// Of the first pool's surface that is hardly farther from the other; 0 if the gap is too wide for a valve.
  double area = 0;
};
/// `mm` is that of the segmentation.
PoolContact contact_between(const BloodPool &pool, const BloodPool &other, double mm);

} // namespace heart_em
