#include "reconstruction/recognise.h"

#include "base/error.h"
#include "imaging/blobs.h"
#include "reconstruction/chambers.h"
#include "reconstruction/hollows.h"
#include "shapes/heart_geometry.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

using enum Region;

/// Stands for the region of a part whose matter alone is known.
constexpr Region unknown = tissue;

/// One label may hold several vessels, or both the rising and the falling aorta.
void split_blood(Segmentation &heart) {
  constexpr std::size_t most_parts = 120;
  for (int part = int(heart.parts.size()) - 1; part > 0; --part) {
    if (heart.parts[part].meaning != LabelMeaning{LabelMeaning::blood, unknown})
      continue;
    const auto blobs =
        find_blobs(mask_where(heart.voxels.grid, [&](Index v) { return heart.voxels[v] == part; }));
    for (std::size_t i = 1; i < blobs.size() && heart.parts.size() < most_parts; ++i) {
      for (const Index voxel : blobs[i])
        heart.voxels[voxel] = std::uint8_t(heart.parts.size());
      heart.parts.push_back(Segmentation::Part(heart.parts[part]));
    }
  }
}

/// Parts that the user has given one name make one pool.
std::vector<PoolCandidate> gather_pools(Segmentation &heart) {
  std::vector<PoolCandidate> pools;
  for (int part = 1; part < std::ssize(heart.parts); ++part) {
    const LabelMeaning meaning = heart.parts[part].meaning.value_or(LabelMeaning{});
    const bool is_named = meaning.region != unknown;
    if (meaning.matter != LabelMeaning::blood ||
        (is_named && std::ranges::count(pools, meaning.region, &PoolCandidate::region) > 0))
      continue;
    BloodPool pool(
        heart, [&](int other) { return is_named ? heart.parts[other].meaning == meaning : other == part; });
    if (!pool.spots.empty())
      pools.push_back({part, std::move(pool), is_named ? std::optional(meaning.region) : std::nullopt});
    else if (is_named)
      throw input_error(
          fmt::format("The {}, {}, is too thin for a blood pool. If it is the wall, call it {}_wall.",
                      meaning.word(), heart.describe(part), meaning.word()));
    else
      heart.parts[part].meaning = LabelMeaning{};
  }
  if (pools.empty())
    throw input_error(
        "No label is a blood pool, or a wall round one. Check the file, or name its labels with --label.");
  return pools;
}

/// The area of each named pool that a part covers.
std::map<Region, double> covered_areas(const Segmentation &heart, int part,
                                       const std::vector<PoolCandidate> &pools) {
  std::map<Region, double> areas;
  for (const auto &[own_part, pool, region] : pools) {
    const double area = pool.area_of([&](const SurfaceSpot &spot) {
      const auto is_there = [&](double depth) {
        return heart.voxels.at(spot.position + depth * heart.blur * spot.normal) == part;
      };
      return is_there(0.7) || is_there(1.7);
    });
    if (region && area > 0)
      areas[*region] = area;
  }
  return areas;
}

Region most_covered(const std::map<Region, double> &areas) {
  return std::ranges::max_element(areas, {}, [](const auto &entry) { return entry.second; })->first;
}

LabelMeaning meaning_of_solid(std::map<Region, double> areas, const std::vector<PoolCandidate> &pools) {
  if (areas.empty())
    return {};
  const Region most = most_covered(areas);
  const auto share = [&](Region region) {
    return areas[region] / std::ranges::find(pools, region, &PoolCandidate::region)->pool.measures.area;
  };
  if (share(LV) > 0.5)
    return {LabelMeaning::solid, LV};
  // A plate is wetted from both sides, and covers little of either.
  for (const auto &valve : heart_geometry::valves())
    if (std::min(areas[valve.ventricle], areas[valve.atrium_or_artery]) > 0.2 * areas[most] &&
        share(valve.ventricle) < 0.25 && share(valve.atrium_or_artery) < 0.45)
      return {LabelMeaning::solid, valve.region};
  return {LabelMeaning::solid, most};
}

/// Of blood that lies beyond no valve.
LabelMeaning meaning_of_other_blood(const Segmentation &heart, int part,
                                    const std::map<Region, double> &areas) {
  const auto &label = heart.parts[part].label;
  if (!label)
    return {};
  for (const Segmentation::Part &other : heart.parts)
    if (other.label == label && other.is(LabelMeaning::blood) && other.meaning->region != unknown)
      return *other.meaning; // Another piece of a chamber or an artery.
  if (areas.empty())
    return {};
  const Region most = most_covered(areas);
  if (is_ventricle(most))
    throw input_error(
        fmt::format("The blood of {} meets the {}, and is neither its atrium nor its artery. Say what it is "
                    "with --label; a name may have several labels, and drop leaves one out.",
                    heart.describe(part), name(most)));
  return is_atrium(most) ? LabelMeaning{LabelMeaning::veins, most} : LabelMeaning{};
}

} // namespace

void recognise_parts(Segmentation &heart) {
  for (int part = 1; part < std::ssize(heart.parts); ++part)
    if (!heart.parts[part].meaning)
      heart.parts[part].meaning = {is_wall_like(heart, part) ? LabelMeaning::solid : LabelMeaning::blood,
                                   unknown};
  split_blood(heart);
  fill_hollows(heart);
  std::vector<PoolCandidate> pools = gather_pools(heart);
  name_chambers(pools, heart);
  for (const PoolCandidate &candidate : pools)
    heart.parts[candidate.part].meaning = {LabelMeaning::blood, candidate.region.value_or(unknown)};

  for (int part = 1; part < std::ssize(heart.parts); ++part)
    if (auto &meaning = heart.parts[part].meaning; meaning == LabelMeaning{LabelMeaning::solid, unknown})
      meaning = meaning_of_solid(covered_areas(heart, part, pools), pools);
    else if (meaning == LabelMeaning{LabelMeaning::blood, unknown})
      meaning = meaning_of_other_blood(heart, part, covered_areas(heart, part, pools));
}

} // namespace heart_em
