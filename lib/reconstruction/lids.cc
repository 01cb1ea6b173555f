#include "reconstruction/lids.h"

#include "anatomy/heart_parts.h"
#include "base/error.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

using enum Region;
using Spots = std::vector<SurfaceSpot>;

struct VeinSite {
  Region atrium;
  const char *name;
  Vec3 direction; ///< From the atrium's centre: to the left, to the front, and away from the apex.
  double radius;  ///< In an adult's millimetres.
};

/// Our defaults. What a short-axis view calls the front is, in the body, also upwards.
constexpr std::array<VeinSite, 6> vein_sites{{{LA, "right upper pulmonary vein", {-0.55, 0.2, 0.8}, 6},
                                              {LA, "left upper pulmonary vein", {0.7, 0.2, 0.7}, 6},
                                              {LA, "right lower pulmonary vein", {-0.35, -0.6, 0.7}, 6},
                                              {LA, "left lower pulmonary vein", {0.65, -0.55, 0.5}, 6},
                                              {RA, "superior vena cava", {0.1, 0.55, 0.8}, 9},
                                              {RA, "inferior vena cava", {0.15, -0.85, 0.5}, 9}}};
constexpr Vec3 left_appendage{0.65, 0.75, -0.2};

/// Whether a part for which `holds` is true lies just behind a spot.
bool is_backed(const SurfaceSpot &spot, const Segmentation &heart, const auto &holds) {
  return std::ranges::any_of(std::array{1.0, 2.0, 3.0}, [&](double depth) {
    return holds(
        heart.parts[heart.voxels.at(spot.position + (depth * heart.mm + heart.blur / 2) * spot.normal)]);
  });
}

bool is_bare(const SurfaceSpot &spot, const Segmentation &heart) {
  return !is_backed(spot, heart, [](const Segmentation::Part &part) {
    return part.is(LabelMeaning::solid) || part.is(LabelMeaning::blood);
  });
}

/// The rows point to the left, to the front, and away from the apex. Arteries tell the front of a mirrored
/// heart too.
Mat3 axes_of(const BloodPools &pools, double mm) {
  const BloodPool &lv = pools.at(LV);
  const auto valve = [&](Region ventricle, Region beyond) {
    return contact_between(pools.at(ventricle), pools.at(beyond), mm).centre;
  };
  const Vec3 base = pools.contains(LA) ? valve(LV, LA) : valve(RV, RA);
  const Vec3 basal = normalized(base - pools.at(pools.contains(LA) ? LV : RV).measures.centre);
  const auto across = [&](const Vec3 &v) { return normalized(v - dot(v, basal) * basal); };
  if (!pools.contains(RV) && !pools.contains(aorta))
    throw input_error("With neither an RV nor an aorta, nothing tells where the veins of the LA lie. Label "
                      "one of them, or the veins, or leave the LA out with --label N=drop.");
  if (!pools.contains(RV)) { // The aortic valve lies to the right and the front of the mitral one.
    const Vec3 away = across(base - valve(LV, aorta));
    const Vec3 left = normalized(away + cross(away, basal));
    return {{left, cross(left, basal), basal}};
  }
  const Vec3 left = across(lv.measures.centre - pools.at(RV).measures.centre);
  Vec3 front = cross(left, basal);
  if (pools.contains(pulmonary_trunk) && dot(valve(RV, pulmonary_trunk) - base, front) < 0)
    front = -front;
  return {{left, front, basal}};
}

class AtrialCaps {
public:
  AtrialCaps(const BloodPools &pools, Region atrium, const Segmentation &heart,
             std::vector<std::string> &notes)
      : pools_(pools), pool_(pools.at(atrium)), atrium_(atrium), heart_(heart), notes_(notes) {
    find_openings();
    if (atrium == LA && caps.size() > 2 && pools.contains(RV))
      close_appendage();
    for (const Spots &cap : caps)
      notes.push_back(fmt::format("Capped a vein of the {} at {}.", name(atrium), in_mm(centre_of(cap))));
    if (caps.size() >= 2)
      return;
    const Mat3 from_axes = transpose(axes_of(pools, heart.mm));
    for (const VeinSite &site : vein_sites)
      if (site.atrium == atrium)
        place(site, normalized(from_axes * site.direction));
    if (caps.size() < 2)
      throw input_error(fmt::format(
          "The {0} at {1} has no room for two veins. Give them a label, as in --label N={0}_veins.",
          name(atrium), in_mm(pool_.measures.centre)));
  }

  std::vector<Spots> caps;

private:
  Vec3 direction_to(const Vec3 &x) const { return normalized(x - pool_.measures.centre); }

  void find_openings() {
    constexpr std::size_t least_spots = 25; // About a square millimetre each.
    const bool has_wall = bare_share(pool_, heart_) < 0.4;
    caps = pool_.patches([&](const SurfaceSpot &spot) {
      return (has_wall && is_bare(spot, heart_)) ||
             is_backed(spot, heart_, [&](const Segmentation::Part &part) {
               return part.meaning == LabelMeaning{LabelMeaning::veins, atrium_} ||
                      part.meaning == LabelMeaning{LabelMeaning::solid, vein_caps};
             });
    });
    std::erase_if(caps, [](const Spots &cap) { return cap.size() < least_spots; });
  }

  /// Models often have it cut off like a vein. It lies to the left and the front, nearer to the valve than
  /// any vein.
  void close_appendage() {
    const Vec3 usual = normalized(transpose(axes_of(pools_, heart_.mm)) * left_appendage);
    const auto fit = [&](const Spots &cap) { return dot(direction_to(centre_of(cap)), usual); };
    if (const auto best = std::ranges::max_element(caps, {}, fit); fit(*best) > 0.8) {
      notes_.push_back(
          fmt::format("Took the opening of the LA at {} for its appendage, and closed it with muscle.",
                      in_mm(centre_of(*best))));
      caps.erase(best);
    }
  }

  /// On the point that stands out most near the usual place, which is the end of a stub if there is one.
  void place(const VeinSite &site, const Vec3 &direction) {
    constexpr double least_cosine = 0.85;
    const double radius = site.radius * heart_.mm, clearance = radius + 6 * heart_.mm;
    const auto is_free = [&](const SurfaceSpot &spot) {
      const auto is_near = [&](const SurfaceSpot &other) {
        return norm(other.position - spot.position) < clearance;
      };
      return dot(direction_to(spot.position), direction) > least_cosine &&
             std::ranges::all_of(pools_,
                                 [&](const auto &other) {
                                   return other.first == atrium_ ||
                                          other.second.distance_at(spot.position) > clearance - radius / 2;
                                 }) &&
             std::ranges::none_of(caps, [&](const Spots &cap) { return std::ranges::any_of(cap, is_near); });
    };
    Spots free;
    std::ranges::copy_if(pool_.spots, std::back_inserter(free), is_free);
    if (free.empty())
      return;
    const Vec3 centre =
        std::ranges::max(free, {}, [&](const SurfaceSpot &s) { return dot(s.position, direction); }).position;
    caps.push_back(
        pool_.patches([&](const SurfaceSpot &spot) { return norm(spot.position - centre) < radius; })[0]);
    notes_.push_back(
        fmt::format("Guessed that the {} enters at {}, and put a cap there.", site.name, in_mm(centre)));
  }

  const BloodPools &pools_;
  const BloodPool &pool_;
  Region atrium_;
  const Segmentation &heart_;
  std::vector<std::string> &notes_;
};

/// From the apex to the base: towards the LA, or else the way that the wall of the LV is open.
Vec3 basal_direction(const BloodPools &pools, const Segmentation &heart) {
  const BloodPool &lv = pools.at(LV);
  if (pools.contains(LA))
    return axes_of(pools, heart.mm)[2];
  const auto openings = lv.patches([&](const SurfaceSpot &spot) { return is_bare(spot, heart); });
  if (openings.empty() || bare_share(lv, heart) > 0.4)
    throw input_error(
        fmt::format("Nothing tells the base of the LV at {} from its apex. Give the LA too, or a wall that "
                    "is open at the base. heart_mesh remesh fills a surface as it is.",
                    in_mm(lv.measures.centre)));
  Vec3 sum;
  for (const SurfaceSpot &spot : openings[0])
    sum += spot.normal;
  return normalized(sum);
}

/// The largest bare patch of a ventricle's top that faces the base.
std::optional<Spots> ventricular_lid(const BloodPool &pool, const Vec3 &basal, const Segmentation &heart) {
  const auto height = [&](const SurfaceSpot &spot) {
    return dot(spot.position - pool.measures.centre, basal);
  };
  const double top = height(std::ranges::max(pool.spots, {}, height));
  const auto patches = pool.patches([&](const SurfaceSpot &spot) {
    return dot(spot.normal, basal) > 0.8 && height(spot) > 0.4 * top && is_bare(spot, heart);
  });
  return patches.empty() ? std::nullopt : std::optional(patches[0]);
}

} // namespace

double bare_share(const BloodPool &pool, const Segmentation &heart) {
  return pool.area_of([&](const SurfaceSpot &spot) { return is_bare(spot, heart); }) / pool.measures.area;
}

std::vector<Lid> find_lids(const BloodPools &pools, const Segmentation &heart,
                           std::vector<std::string> &notes) {
  std::vector<Lid> lids;
  for (const auto &[atrium, ventricle, valve] : {std::array{LA, LV, mitral_valve}, {RA, RV, tricuspid_valve}})
    if (pools.contains(atrium)) {
      for (AtrialCaps found(pools, atrium, heart, notes); Spots & cap : found.caps)
        lids.push_back({atrium, vein_caps, std::move(cap)});
    } else if (pools.contains(ventricle)) {
      if (const auto spots = ventricular_lid(pools.at(ventricle), basal_direction(pools, heart), heart)) {
        lids.push_back({ventricle, valve, *spots});
        notes.push_back(fmt::format("There is no {}, so a plate closes the {} at {}.", name(atrium),
                                    name(ventricle), in_mm(centre_of(*spots))));
      }
    }
  return lids;
}

} // namespace heart_em
