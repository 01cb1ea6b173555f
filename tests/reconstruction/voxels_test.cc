#include "../support/support.h"
#include "bodies.h"
#include "imaging/blobs.h"
#include "imaging/rasterise.h"

#include <random>

namespace heart_em::test {
namespace {

const VoxelGrid grid = VoxelGrid::around({{-20, -20, -20}, {20, 20, 20}}, 0, 1);

LevelSet shape_of(const auto &level) {
  return tabulate<float>(grid, [&](Index, const Vec3 &x) { return level(x); });
}

} // namespace

TEST(Voxels, NearestOnesAgreeWithASearchOfAll) {
  std::mt19937 random(1);
  const VoxelMask sites = mask_where({{}, 1, {13, 9, 11}}, [&](Index) { return random() % 60 == 0; });
  const Voxels<Index> nearest = nearest_voxels(sites);
  sites.grid.for_each([&](Index voxel, const Vec3 &x) {
    double least = HUGE_VAL;
    sites.grid.for_each(
        [&](Index other, const Vec3 &y) { least = sites[other] ? std::min(least, norm(x - y)) : least; });
    ASSERT_EQ(norm(x - sites.grid.position(nearest[voxel])), least);
  });
}

TEST(Voxels, DistanceToASphereIsGoodToAFractionOfAVoxel) {
  const LevelSet distance = signed_distance(shape_of([](const Vec3 &x) { return dot(x, x) - 144; }));
  grid.for_each([&](Index voxel, const Vec3 &x) { ASSERT_NEAR(distance[voxel], norm(x) - 12, 0.5); });
  EXPECT_NEAR(measure(distance).volume / ball_volume(12), 1, 0.005);
  EXPECT_NEAR(measure(distance).area / (3 * ball_volume(12) / 12), 1, 0.01);
  EXPECT_NEAR(measure(grown(distance, 4)).volume / ball_volume(16), 1, 0.03);
}

TEST(Voxels, ClosingFillsACleftAndOpeningDropsAFin) {
  const LevelSet halves =
      signed_distance(shape_of([](const Vec3 &x) { return std::max(norm(x) - 12, 1.2 - std::abs(x[0])); }));
  EXPECT_EQ(find_blobs(inside_of(halves)).size(), 2U);
  EXPECT_NEAR(measure(closed(halves, 4)).volume / ball_volume(12), 1, 0.01);
  const LevelSet finned = signed_distance(shape_of(
      [](const Vec3 &x) { return std::min(norm(x) - 12, std::max(norm(x) - 19, std::abs(x[0]) - 1.2)); }));
  EXPECT_NEAR(measure(opened(finned, 4)).volume / ball_volume(12), 1, 0.02);
}

TEST(Voxels, ThickeningGrowsAFinAndSparesTheRest) {
  const LevelSet finned = signed_distance(shape_of(
      [](const Vec3 &x) { return std::min(norm(x) - 7, std::max(norm(x) - 16, std::abs(x[0]) - 1.2)); }));
  const LevelSet thick = thickened(finned, 2);
  EXPECT_NEAR(level_at(thick, {3.2, 13, 0}), 0, 0.3);
  EXPECT_NEAR(level_at(thick, {7, 0, 0}), 0, 0.3);
}

TEST(Voxels, ADirtySurfaceEnclosesWhatTheCleanOneDoes) {
  SurfaceFile clean;
  add_sphere(clean, {}, 18, 1);
  add_sphere(clean, {}, 12, 1);
  Connectivity dirty{3};
  std::mt19937 random(2);
  for (Index t = 0; t < clean.triangles.size(); ++t)
    for (unsigned draw = random() % 200, copies = draw < 2 ? 2 * draw : 1; copies > 0; --copies)
      dirty.push_back(clean.triangles[t]);

  const Enclosure expected = enclosure_of(clean.points, clean.triangles, grid);
  const Enclosure found = enclosure_of(clean.points, dirty, grid);
  EXPECT_EQ(expected.open_share, 0);
  EXPECT_GT(found.open_share, 0.01);
  const auto n_wrong = [&](const VoxelMask &mask, const auto &is_inside) {
    int count = 0;
    grid.for_each([&](Index v, const Vec3 &x) { count += bool(mask[v]) != is_inside(v, norm(x)); });
    return count;
  };
  EXPECT_LT(n_wrong(expected.inside, [](Index, double r) { return r > 12 && r < 18; }), 200);
  EXPECT_LT(n_wrong(found.inside, [&](Index v, double) { return bool(expected.inside[v]); }), 10);
}

} // namespace heart_em::test
