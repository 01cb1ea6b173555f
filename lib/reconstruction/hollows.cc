#include "reconstruction/hollows.h"

#include "anatomy/heart_parts.h"
#include "imaging/blobs.h"
#include "imaging/sight.h"

#include <deque>

namespace heart_em {
namespace {

constexpr int n_looks = 60;
const std::vector<Vec3> looks = spread_directions(n_looks);

/// Visits every `step`th voxel along each axis.
void for_some_voxels(const VoxelGrid &grid, int step, const auto &visit) {
  for (int k = 0; k < grid.counts[2]; k += step)
    for (int j = 0; j < grid.counts[1]; j += step)
      for (int i = 0; i < grid.counts[0]; i += step)
        visit(grid.number({i, j, k}));
}

/// A voxel deep within the hollow of a wall.
struct Seed {
  Index voxel = 0;
  int wall = 0;
  double score = 0;
};

/// A voxel that a flood has reached.
struct Step {
  Index voxel = 0;
  std::uint8_t hollow = 0;
  int n_sure = 0; ///< For how many steps the hollow is beyond doubt.
};

class HollowFinder {
public:
  explicit HollowFinder(Segmentation &heart)
      : heart_(heart), grid_(heart.voxels.grid), sight_(heart.voxels), lined_(grid_) {}

  /// The best seed of each wall, among the voxels with at least this share of their lines ending on it at
  /// both ends. A wall that holds blood already needs a larger share.
  std::vector<Seed> find_seeds(const std::vector<double> &least_shares) const {
    std::vector<Seed> best(heart_.parts.size());
    for_some_voxels(grid_, 4, [&](Index voxel) {
      if (const double room = sight_.clearance(voxel) / heart_.mm; room < 3.5 || room > 60)
        return;
      std::map<int, double> shares;
      for (int i = 0; i < n_looks / 2; ++i)
        if (const int part = part_seen(voxel, looks[i]);
            heart_.parts[part].is(LabelMeaning::solid) && part == part_seen(voxel, -looks[i]))
          shares[part] += 2.0 / n_looks;
      for (const auto &[part, share] : shares)
        if (const double score = share * sight_.clearance(voxel);
            share >= least_shares[part] && score > best[part].score)
          best[part] = {voxel, part, score};
    });
    std::ranges::sort(best, std::greater(), &Seed::score);
    std::vector<Seed> seeds;
    for (const Seed &seed : best)
      if (seed.score > 0 && std::ranges::none_of(seeds, [&](const Seed &better) {
            return norm(grid_.position(seed.voxel) - grid_.position(better.voxel)) <
                   sight_.clearance(better.voxel);
          }))
        seeds.push_back(seed);
    return seeds;
  }

  /// Hollows that meet, at an open valve, share out the voxels by the linings that these see.
  void flood(const std::vector<Seed> &seeds) {
    const int first = int(heart_.parts.size());
    const std::vector<Vec3> all_round = spread_directions(200000);
    for (const bool is_own_wall : {true, false})
      for (int i = 0; i < std::ssize(seeds); ++i)
        for (const Vec3 &direction : all_round)
          if (const Index seen = sight_.first_obstacle(seeds[i].voxel, direction);
              seen >= 0 && !lined_[seen] && (heart_.voxels[seen] == seeds[i].wall) == is_own_wall)
            lined_[seen] = std::uint8_t(first + i);

    std::deque<Step> front;
    for (const Seed &seed : seeds) {
      const Segmentation::Part wall = heart_.parts[seed.wall];
      const Region region = wall.meaning.value_or(LabelMeaning{}).region;
      const bool is_known = wall.is_given && std::ranges::count(regions_with_cavities, region) > 0 &&
                            std::ranges::count(heart_.parts, LabelMeaning{LabelMeaning::blood, region},
                                               &Segmentation::Part::meaning) == 0;
      heart_.parts.push_back(
          {{}, LabelMeaning{LabelMeaning::blood, is_known ? region : Region::tissue}, is_known});
      front.push_back({seed.voxel});
    }
    for (; !front.empty(); front.pop_front())
      if (const Step step = front.front(); heart_.voxels[step.voxel] == 0)
        take(step.n_sure > 0 ? step : vote(step.voxel), front);
  }

private:
  int part_seen(Index voxel, const Vec3 &direction) const {
    const Index seen = sight_.first_obstacle(voxel, direction);
    return seen < 0 ? 0 : heart_.voxels[seen];
  }

  void take(const Step &step, std::deque<Step> &front) {
    heart_.voxels[step.voxel] = step.hollow;
    grid_.for_neighbours(step.voxel, [&](Index other) {
      if (step.hollow != 0 && heart_.voxels[other] == 0)
        front.push_back({other, step.hollow, step.n_sure - 1});
    });
  }

  /// What a voxel deep within a hollow sees is lining too. So the hollow grows round corners, but not out of
  /// an opening, from beyond which the outside of its own wall hides the view.
  Step vote(Index voxel) {
    std::array<Index, n_looks> seen;
    std::array<std::uint8_t, 256> votes{};
    int n_lined = 0, winner = 0;
    for (int i = 0; i < n_looks; ++i)
      if (seen[i] = sight_.first_obstacle(voxel, looks[i]); seen[i] >= 0 && lined_[seen[i]]) {
        ++n_lined;
        if (++votes[lined_[seen[i]]] > votes[winner])
          winner = lined_[seen[i]];
      }
    const bool is_deep = 4 * votes[winner] >= 3 * n_looks;
    if (is_deep)
      for (const Index obstacle : seen)
        if (obstacle >= 0 && !lined_[obstacle])
          lined_[obstacle] = std::uint8_t(winner);
    return {voxel, std::uint8_t(2 * n_lined > n_looks ? winner : 0), is_deep ? 3 : 0};
  }

  Segmentation &heart_;
  const VoxelGrid &grid_;
  Sight sight_;
  Voxels<std::uint8_t> lined_; ///< The hollow that each solid voxel lines.
};

/// For each part, the share of its faces that touch blood.
std::vector<double> wetted_shares(const Segmentation &heart) {
  std::vector<double> wetted(heart.parts.size()), all(heart.parts.size(), 1);
  for (Index voxel = 0; voxel < heart.voxels.grid.size(); ++voxel)
    if (const int part = heart.voxels[voxel]; part != 0)
      heart.voxels.grid.for_neighbours(voxel, [&](Index other) {
        all[part] += heart.voxels[other] != part;
        wetted[part] += heart.parts[heart.voxels[other]].is(LabelMeaning::blood);
      });
  std::ranges::transform(wetted, all, wetted.begin(), std::divides());
  return wetted;
}

/// Gives the closed pockets that a flood has missed, such as an appendage, to the hollow before them.
void add_pockets(Segmentation &heart, int first_hollow) {
  for (const Blob &pocket : find_holes(heart.voxels)) {
    std::uint8_t hollow = 0;
    for (const Index voxel : pocket)
      heart.voxels.grid.for_neighbours(voxel,
                                       [&](Index other) { hollow = std::max(hollow, heart.voxels[other]); });
    for (const Index voxel : pocket)
      heart.voxels[voxel] = hollow >= first_hollow ? hollow : 0;
  }
}

} // namespace

bool is_wall_like(const Segmentation &heart, int part) {
  constexpr int step = 6;
  const VoxelMask mask = heart.mask_of([&](int other) { return other == part; });
  if (std::ranges::min(signed_distance(mask, mask.grid.spacing).values) > -4 * heart.mm)
    return true;
  const Sight sight(mask);
  double n_wrapped = 0;
  for_some_voxels(mask.grid, step, [&](Index voxel) {
    const auto is_blocked = [&](const Vec3 &look) { return sight.first_obstacle(voxel, look) >= 0; };
    if (!mask[voxel] && std::ranges::count_if(looks, is_blocked) > 2 * n_looks / 3)
      n_wrapped += step * step * step;
  });
  return n_wrapped > 0.12 * double(std::ranges::count(mask.values, 1));
}

void fill_hollows(Segmentation &heart) {
  constexpr double of_dry_wall = 0.13, of_wetted_wall = 0.5;
  constexpr int n_rounds = 4; // One label may wall in all chambers.
  for (int round = 0; round < n_rounds; ++round) {
    std::vector<double> least_shares = wetted_shares(heart);
    for (double &share : least_shares)
      share = share < 0.1 ? of_dry_wall : of_wetted_wall;
    HollowFinder finder(heart);
    const std::vector<Seed> seeds = finder.find_seeds(least_shares);
    if (seeds.empty())
      break;
    const int first = int(heart.parts.size());
    finder.flood(seeds);
    add_pockets(heart, first);
  }
}

} // namespace heart_em
