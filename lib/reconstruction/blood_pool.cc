#include "reconstruction/blood_pool.h"

#include "imaging/blobs.h"

namespace heart_em {

LevelSet smooth_piece(const VoxelMask &mask, double blur) {
  const LevelSet steps =
      whole_piece(tabulate<float>(mask.grid, [&](Index v, const Vec3 &) { return 0.5 - mask[v]; }));
  const VoxelMask piece = inside_of(steps);
  const LevelSet smooth = signed_distance(whole_piece(signed_distance(piece, blur)));
  const ShapeMeasures measures = measure(smooth);
  const double lost = volume_of(piece) - measures.volume;
  return grown(smooth, measures.area > 0 ? std::min(lost / measures.area, blur / 2) : 0);
}

BloodPool::BloodPool(LevelSet signed_distance)
    : distance(std::move(signed_distance)), measures(measure(distance)) {
  distance.grid.for_each([&](Index voxel, const Vec3 &x) {
    if (std::abs(distance[voxel]) >= distance.grid.spacing / 2)
      return;
    if (const Vec3 slope = slope_at(distance, x); norm(slope) > 0)
      spots.push_back({x - double(distance[voxel]) * normalized(slope), normalized(slope)});
  });
}

BloodPool::BloodPool(const Segmentation &heart, const Segmentation::PartFilter &is_chosen)
    : BloodPool(smooth_piece(heart.mask_of(is_chosen), heart.blur)) {}

std::vector<std::vector<SurfaceSpot>>
BloodPool::patches(const std::function<bool(const SurfaceSpot &)> &holds) const {
  const VoxelGrid &grid = distance.grid;
  VoxelMask mask(grid);
  std::multimap<Index, SurfaceSpot> chosen;
  for (const SurfaceSpot &spot : spots)
    if (holds(spot)) {
      const Index voxel = grid.number(grid.place_at(spot.position));
      chosen.emplace(voxel, spot);
      mask[voxel] = 1;
      grid.for_neighbours(voxel, [&](Index other) { mask[other] = 1; });
    }
  std::vector<std::vector<SurfaceSpot>> result;
  for (const Blob &blob : find_blobs(mask)) {
    auto &patch = result.emplace_back();
    for (const Index voxel : blob)
      for (auto [entry, end] = chosen.equal_range(voxel); entry != end; ++entry)
        patch.push_back(entry->second);
  }
  return result;
}

Vec3 centre_of(std::span<const SurfaceSpot> spots) {
  Vec3 sum;
  for (const SurfaceSpot &spot : spots)
    sum += spot.position;
  return sum / double(spots.size());
}

PoolContact contact_between(const BloodPool &pool, const BloodPool &other, double mm) {
  const double widest_valve = 9 * mm, slack = 3 * mm;
  const auto gap_at = [&](const SurfaceSpot &spot) {
    return std::max(other.distance_at(spot.position), 0.0);
  };
  const double gap = gap_at(std::ranges::min(pool.spots, {}, gap_at));
  const auto is_near = [&](const SurfaceSpot &spot) { return gap_at(spot) < gap + slack; };
  return {gap, centre_of(pool.patches(is_near)[0]), gap < widest_valve ? pool.area_of(is_near) : 0};
}

} // namespace heart_em
