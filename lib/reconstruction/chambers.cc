#include "reconstruction/chambers.h"

#include "base/error.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

using enum Region;
using Pools = std::vector<PoolCandidate>;

/// Scores are logarithms of odds, of a kind. The best choice must lead the next by this much.
constexpr double least_lead = 0.15;

PoolCandidate *pool_named(Pools &pools, Region region) {
  const auto found = std::ranges::find(pools, region, &PoolCandidate::region);
  return found == pools.end() ? nullptr : &*found;
}

Error ambiguity(const Segmentation &heart, Region region, const PoolCandidate &one,
                const PoolCandidate *other) {
  const std::string rival = other ? fmt::format(", or {}", heart.describe(other->part)) : "";
  return input_error(fmt::format("It is not plain whether {}{} is the {}. Say which is which, as in --label "
                                 "N={}, or --label N={}_wall for a wall.",
                                 heart.describe(one.part), rival, name(region), name(region), name(region)));
}

/// The area of a pool in proportion to its size: 4.8 for the whole of a ball.
double relative_area(const BloodPool &pool, double area) {
  return area / std::pow(pool.measures.volume, 2.0 / 3);
}

/// The area over which a pool faces another across a wall that is thicker than a valve.
double septum_area(const BloodPool &pool, const BloodPool &other, double mm) {
  return pool.area_of([&](const SurfaceSpot &spot) {
    const double gap = other.distance_at(spot.position);
    return gap > 3.5 * mm && gap < 25 * mm &&
           dot(spot.normal, slope_at(other.distance, spot.position)) < -0.85;
  });
}

/// The share of a pool's surface behind which there is a thick wall.
double walled_share(const BloodPool &pool, const Segmentation &heart) {
  const auto is_walled = [&](const SurfaceSpot &spot) {
    return heart.parts[heart.voxels.at(spot.position + 4 * heart.mm * spot.normal)].is(LabelMeaning::solid);
  };
  return pool.area_of(is_walled) / pool.measures.area;
}

/// The left ventricle is the rounder one, and has the thicker wall.
double leftness(const BloodPool &pool, const Segmentation &heart) {
  return walled_share(pool, heart) - 3 * std::log(relative_area(pool, pool.measures.area));
}

/// The ventricles are the two pools that share the largest septum.
std::optional<std::array<PoolCandidate *, 2>> find_ventricles(Pools &pools, double mm) {
  constexpr double least_septum = 0.7;
  const auto n_ventricles = [](const auto &range) {
    return std::ranges::count_if(range,
                                 [](const PoolCandidate &p) { return p.region && is_ventricle(*p.region); });
  };
  std::optional<std::array<PoolCandidate *, 2>> best;
  double largest = 0;
  for (PoolCandidate &one : pools)
    for (PoolCandidate &other : pools) {
      const bool are_free = is_ventricle(one.region.value_or(LV)) && is_ventricle(other.region.value_or(LV));
      if (&one == &other || !are_free || one.pool.measures.volume < other.pool.measures.volume ||
          one.region.has_value() + other.region.has_value() < n_ventricles(pools))
        continue;
      const double area = septum_area(one.pool, other.pool, mm);
      if (area > largest && relative_area(one.pool, area) > least_septum) {
        largest = area;
        best = {&one, &other};
      }
    }
  return best;
}

void name_ventricles(Pools &pools, const Segmentation &heart) {
  if (const auto pair = find_ventricles(pools, heart.mm)) {
    auto [left, right] = *pair;
    const double lead = leftness(left->pool, heart) - leftness(right->pool, heart);
    const bool is_known = left->region || right->region;
    if (!is_known && std::abs(lead) < least_lead)
      throw ambiguity(heart, LV, *left, right);
    if (is_known ? left->region == RV || right->region == LV : lead < 0)
      std::swap(left, right);
    left->region = LV;
    right->region = RV;
  }
  if (pool_named(pools, LV))
    return;
  for (PoolCandidate &candidate : pools)
    if (!candidate.region && walled_share(candidate.pool, heart) > 0.5) {
      if (const PoolCandidate *rival = pool_named(pools, LV))
        throw ambiguity(heart, LV, *rival, &candidate);
      candidate.region = LV;
    }
  if (!pool_named(pools, LV))
    throw input_error("No blood pool looks like a left ventricle: none has a thick wall, or shares a septum "
                      "with another. Name it, as in --label N=LV, or --label N=LV_wall for its wall.");
}

/// Tries every way to put pools beyond the four valves.
class ValveSearch {
public:
  static constexpr std::array roles{LA, aorta, RA, pulmonary_trunk};
  using Choice = std::array<int, 4>; ///< A pool for each role, or -1.

  ValveSearch(Pools &pools, double mm)
      : pools_(pools), mm_(mm), sides_{pool_named(pools, LV), pool_named(pools, RV)} {
    for (int side = 0; side < 2; ++side)
      for (const PoolCandidate &other : pools)
        contacts_[side].push_back(sides_[side] ? contact_between(sides_[side]->pool, other.pool, mm)
                                               : PoolContact{});
    extend({}, 0);
    std::ranges::sort(ranking, std::greater());
  }

  std::vector<std::pair<double, Choice>> ranking; ///< The best first.

private:
  void extend(Choice choice, int role) {
    if (role == std::ssize(roles)) {
      ranking.emplace_back(score(choice), choice);
      return;
    }
    const PoolCandidate *given = pool_named(pools_, roles[role]);
    for (int pool = -1; pool < std::ssize(pools_); ++pool) {
      const bool is_free = pool < 0 || (!pools_[pool].region && contacts_[role / 2][pool].area > 0 &&
                                        std::count(choice.begin(), choice.begin() + role, pool) == 0);
      choice[role] = pool;
      if (given ? pool == given - pools_.data() : is_free)
        extend(choice, role + 1);
    }
  }

  /// Each valve counts, and the more so the wider and the thinner it is. Inflows are wider than outflows, and
  /// the two outflows lie close together.
  double score(const Choice &choice) const {
    constexpr double of_a_valve = 4, middling_orifice = 0.3;
    double sum = 0;
    for (int role = 0; role < std::ssize(roles); ++role)
      if (choice[role] >= 0 && contacts_[role / 2][choice[role]].area > 0) {
        const double orifice = relative_area(sides_[role / 2]->pool, contacts_[role / 2][choice[role]].area);
        sum += of_a_valve - contacts_[role / 2][choice[role]].gap / (4 * mm_) +
               (is_atrium(roles[role]) ? 1.8 : 1.0) * std::log(orifice / middling_orifice);
      }
    if (choice[1] >= 0 && choice[3] >= 0 && sides_[1]) {
      const double apart = norm(contacts_[0][choice[1]].centre - contacts_[1][choice[3]].centre);
      sum -= 2 * std::log(apart / (0.7 * std::cbrt(sides_[0]->pool.measures.volume)));
    }
    return sum;
  }

  Pools &pools_;
  double mm_;
  std::array<const PoolCandidate *, 2> sides_;
  std::array<std::vector<PoolContact>, 2> contacts_; ///< Of each ventricle with each pool.
};

} // namespace

void name_chambers(Pools &pools, const Segmentation &heart) {
  name_ventricles(pools, heart);
  const auto ranking = ValveSearch(pools, heart.mm).ranking;
  const auto &[score, best] = ranking[0];
  for (std::size_t role = 0; role < best.size(); ++role) {
    const int rival =
        ranking.size() > 1 && ranking[1].first > score - least_lead ? ranking[1].second[role] : best[role];
    const auto [lower, higher] = std::minmax(rival, best[role]);
    if (lower != higher)
      throw ambiguity(heart, ValveSearch::roles[role], pools[higher], lower < 0 ? nullptr : &pools[lower]);
    if (best[role] >= 0)
      pools[best[role]].region = ValveSearch::roles[role];
  }
}

} // namespace heart_em
