#include "reconstruction/pools.h"

#include "anatomy/heart_parts.h"
#include "base/error.h"
#include "base/units.h"
#include "imaging/blobs.h"
#include "shapes/heart_geometry.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

Segmentation::PartFilter blood_of(const Segmentation &heart, Region region) {
  return [&heart, region](int part) {
    return heart.parts[part].meaning == LabelMeaning{LabelMeaning::blood, region};
  };
}

bool has_blood(const Segmentation &heart, Region region) {
  return std::ranges::count(heart.parts, LabelMeaning{LabelMeaning::blood, region},
                            &Segmentation::Part::meaning) > 0;
}

/// The middle of the voxels of an artery that are nearest to its ventricle.
Vec3 root_of(const VoxelMask &artery, const BloodPool &ventricle, double mm) {
  const auto gaps = tabulate<float>(artery.grid, [&](Index voxel, const Vec3 &x) {
    return artery[voxel] ? ventricle.distance_at(x) : HUGE_VAL;
  });
  const double reach = std::ranges::min(gaps.values) + 2 * mm;
  return centre_of(find_blobs(mask_where(gaps.grid, [&](Index voxel) { return gaps[voxel] < reach; }))[0],
                   gaps.grid);
}

void check_whole(const VoxelMask &mask, Region chamber) {
  const std::vector<Blob> blobs = find_blobs(mask);
  if (blobs.size() > 1 && 5 * blobs[1].size() > blobs[0].size())
    throw input_error(fmt::format(
        "The {} is in pieces, at {} and at {}. Join them, or give one another label.", name(chamber),
        in_mm(centre_of(blobs[0], mask.grid)), in_mm(centre_of(blobs[1], mask.grid))));
}

void check_valve(const BloodPools &pools, const heart_geometry::Valve &valve, double mm) {
  const auto beyond = pools.find(valve.atrium_or_artery), ventricle = pools.find(valve.ventricle);
  if (beyond == pools.end())
    return;
  if (ventricle == pools.end())
    throw input_error(fmt::format(
        "The {0} has no {1}. Name that with --label N={1}, or leave the {0} out with --label N=drop.",
        name(beyond->first), name(valve.ventricle)));
  if (const PoolContact contact = contact_between(ventricle->second, beyond->second, mm); contact.area == 0)
    throw input_error(fmt::format("The {} and the {} do not meet at a valve: they are {:.3g} mm apart at {}. "
                                  "Check which label is which, or close the gap.",
                                  name(valve.ventricle), name(beyond->first), contact.gap / units::mm,
                                  in_mm(contact.centre)));
}

/// Two pools that each keep half the gap from the surface midway between them are the whole gap apart.
LevelSet parted(const std::map<Region, LevelSet> &shapes, Region region, double gap, double radius) {
  const LevelSet &own = shapes.at(region);
  const LevelSet carved = tabulate<float>(own.grid, [&](Index voxel, const Vec3 &x) {
    double level = own[voxel];
    for (const auto &[other, shape] : shapes)
      if (other != region && own[voxel] < 2 * own.grid.spacing)
        level = std::max(level, (gap + own[voxel] - level_at(shape, x)) / 2);
    return level;
  });
  return signed_distance(whole_piece(blurred(opened(signed_distance(carved), radius), radius / 2)));
}

} // namespace

void trim_arteries(Segmentation &heart) {
  const double stump = 40 * heart.mm;
  for (const auto &valve : heart_geometry::valves()) {
    const Region artery = valve.atrium_or_artery;
    if (is_atrium(artery) || !has_blood(heart, artery) || !has_blood(heart, valve.ventricle))
      continue;
    const Vec3 root =
        root_of(heart.mask_of(blood_of(heart, artery)), {heart, blood_of(heart, valve.ventricle)}, heart.mm);
    bool is_cut = false;
    heart.voxels.grid.for_each([&](Index voxel, const Vec3 &x) {
      const auto &meaning = heart.parts[heart.voxels[voxel]].meaning;
      if (meaning && meaning->region == artery && norm(x - root) > stump) {
        is_cut = is_cut || meaning->matter == LabelMeaning::blood;
        heart.voxels[voxel] = 0;
      }
    });
    if (is_cut)
      heart.notes.push_back(
          fmt::format("Cut the {} {:.2g} mm beyond its valve.", name(artery), stump / units::mm));
  }
}

BloodPools segmented_pools(const Segmentation &heart) {
  BloodPools pools;
  for (const Region region : regions_with_cavities) {
    if (!has_blood(heart, region))
      continue;
    const VoxelMask mask = heart.mask_of(blood_of(heart, region));
    if (is_myocardium(region))
      check_whole(mask, region);
    pools.emplace(region, smooth_piece(mask, heart.blur));
  }
  for (const auto &valve : heart_geometry::valves())
    check_valve(pools, valve, heart.mm);
  return pools;
}

BloodPools parted_pools(const BloodPools &pools, double gap, double radius) {
  std::map<Region, LevelSet> shapes;
  for (const auto &[region, pool] : pools)
    shapes[region] = signed_distance(whole_piece(closed(pool.distance, radius)));
  // What the plates and the rounding take, a pool wins back all round.
  for (const auto &[region, pool] : pools) {
    const ShapeMeasures left = measure(parted(shapes, region, gap, radius));
    if (!(left.volume > 0.5 * pool.measures.volume))
      throw input_error(fmt::format(
          "The {0} at {1} is too narrow to mesh. Check its label, or leave it out with --label N=drop.",
          name(region), in_mm(pool.measures.centre)));
    shapes[region] = grown(shapes[region], (pool.measures.volume - left.volume) / left.area);
  }
  BloodPools result;
  for (const auto &[region, pool] : pools)
    result.emplace(region, parted(shapes, region, gap, radius));
  return result;
}

} // namespace heart_em
