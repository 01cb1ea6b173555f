#include "tests/support/support.h"
#include "tests/transfer/mesh_pair.h"

#include <algorithm>
#include <gmock/gmock.h>

namespace heart_em::test {
namespace {

using namespace bands;
using testing::AllOf;
using testing::DoubleNear;
using testing::Each;
using testing::Ge;
using testing::HasSubstr;
using testing::Le;
using testing::Pointwise;

double wave(const Vec3 &x) {
  return std::sin(x[0] / 8 + x[1] / 11) * std::cos(x[2] / 9);
}

double step(const Vec3 &x) {
  return x[0] + 0.6 * x[1] > 1 ? 1 : 0;
}

TEST(SlitRing, GeodesicsCutTheErrorTenfold) {
  const Band ring = slit_ring();
  const BandMesh fine = tetrahedra(ring, 8);
  EXPECT_NEAR(fine.points.size(), 17718, 900);
  for (const auto &[edge, n_vertices] : {std::pair(29.0, 669), {21.5, 1429}}) {
    const BandMesh coarse = tetrahedra(ring, edge);
    EXPECT_NEAR(coarse.points.size(), n_vertices, 0.1 * n_vertices);
    const MeshPair pair(coarse.points, fine.points, fine);
    for (const int neighbors : {1, 4, 6})
      for (const double alpha : {2.0, 3.0}) {
        SCOPED_TRACE(testing::Message() << n_vertices << " vertices, M " << neighbors << ", alpha " << alpha);
        const double error = pair.errors(ring, {neighbors, alpha}).everywhere;
        EXPECT_LE(error, 0.03);
        EXPECT_GE(pair.errors(ring, {neighbors, alpha, Distance::euclidean}).everywhere, 10 * error);
      }
  }
}

TEST(SlitRing, ErrorFallsWithTheMeshSize) {
  const Band ring = slit_ring();
  const BandMesh fine = hexahedra(ring, 11);
  const auto error = [&](double edge) {
    return MeshPair(hexahedra(ring, edge).points, fine.points, fine).errors(ring, {}).everywhere;
  };
  EXPECT_GT(std::log2(error(33.3) / error(16.65)), 0.8);
}

TEST(TightFold, NeedsTheCurvatureThreshold) {
  const Band fold = tight_fold();
  const BandMesh fine = hexahedra(fold, 1);
  const MeshPair pair(tetrahedra(fold, 3).points, fine.points, fine);
  EXPECT_LT(1.5 * pair.errors(fold, {}).near_gap,
            pair.errors(fold, {.curvature_threshold = INFINITY}).near_gap);
}

TEST(Interpolant, MatchesTheClosedFormForTwoSources) {
  // Both radii are 2, so the sources see each other with the weight 3/16.
  const auto phi = [](double d) { return std::pow(1 - d / 2, 4) * (1 + 2 * d); };
  const double c = 3.0 / 16;
  const double expected = (phi(0.75) - c * phi(0.25)) / ((1 - c) * (phi(0.25) + phi(0.75)));
  const MeshPair pair({{0, 0, 0}, {1, 0, 0}}, {{0.25, 0, 0}}, {});
  const Interpolant interpolant = pair.interpolant({1, 2, Distance::euclidean});
  EXPECT_THAT(pair.transfer(interpolant, [](const Vec3 &x) { return x[0]; }),
              Each(DoubleNear(expected, 1e-7)));
}

TEST(Interpolant, ReproducesTheValuesAtTheSources) {
  const std::vector<Vec3> centroids = shell().coarse.centroids();
  const MeshPair pair(centroids, centroids, shell().fine);
  EXPECT_THAT(pair.transfer(pair.interpolant({}), wave),
              Pointwise(DoubleNear(1e-8), values_at(pair.destinations, wave)));
}

struct Use {
  std::vector<Vec3> sources, destinations;
  InterpolantSettings settings;
};

std::vector<Use> uses() {
  const auto &[fine, coarse] = shell();
  return {{fine.points, coarse.centroids(), InterpolantSettings::fine_to_centroids()},
          {coarse.centroids(), fine.points, InterpolantSettings::centroids_to_fine()},
          {coarse.points, fine.points, InterpolantSettings::coarse_to_fine()}};
}

TEST(Interpolant, TreatsFieldsAlikeAndKeepsConstantsExactly) {
  for (const Use &use : uses()) {
    const MeshPair pair(use.sources, use.destinations, shell().fine);
    const Interpolant interpolant = pair.interpolant(use.settings);
    const std::vector<double> alone = pair.transfer(interpolant, wave);
    for (const int n_fields : {2, 17}) {
      std::vector<double> at_sources(pair.sources.size() * n_fields, 0.1);
      for (std::size_t i = 0; i < pair.sources.size(); ++i)
        at_sources[(i + 1) * n_fields - 1] = 1e6 + wave(pair.sources[i]);
      std::vector<double> values(alone.size() * n_fields);
      interpolant.apply(at_sources, values, n_fields);
      for (std::size_t i = 0; i < alone.size(); ++i) {
        EXPECT_EQ(values[i * n_fields], 0.1);
        EXPECT_NEAR(values[(i + 1) * n_fields - 1], 1e6 + alone[i], 1e-5);
      }
    }
  }
}

/// Against one rank that has the sources in the opposite order.
void expect_independence_of_the_partition(Use use, const BandMesh &graph) {
  const MeshPair pair(use.sources, use.destinations, graph);
  std::ranges::reverse(use.sources);
  const Interpolant whole(Communicator(MPI_COMM_SELF), use.sources, use.destinations, graph.graph(),
                          use.settings);
  std::vector<double> all(use.destinations.size());
  whole.apply(values_at(use.sources, wave), all);
  const auto of_whole = [&](const Vec3 &x) {
    return all[std::ranges::find(use.destinations, x) - use.destinations.begin()];
  };
  EXPECT_THAT(pair.transfer(pair.interpolant(use.settings), wave),
              Pointwise(DoubleNear(use.settings.drop_tolerance > 0 ? 0 : 1e-7),
                        values_at(pair.destinations, of_whole)));
}

TEST(Interpolant, DoesNotDependOnThePartition) {
  for (const Use &use : uses())
    expect_independence_of_the_partition(use, shell().fine);
}

TEST(Interpolant, DoesNotDependOnThePartitionOfAGridFullOfTies) {
  const Band block{[](double along, double across) { return Vec3{8 * along, 0, 32 * across}; }, 4};
  const BandMesh grid = hexahedra(block, 1);
  expect_independence_of_the_partition(
      {grid.centroids(), grid.points, InterpolantSettings::centroids_to_fine()}, grid);
}

TEST(Interpolant, DoesNotDependOnThePartitionOfAGradedMesh) {
  BandMesh grid = hexahedra({[](double along, double across) {
                               return Vec3{2 * along, 0, 60 * across};
                             },
                             2},
                            1);
  for (Vec3 &x : grid.points)
    x = std::exp(x[2] / 8) * Vec3{x[0] / 8, x[1] / 8, 1};
  expect_independence_of_the_partition({grid.points, grid.centroids(), {}}, grid);
}

TEST(Interpolant, KeptInverseErrsLessThanTheInterpolation) {
  for (Use use : uses()) {
    if (use.settings.drop_tolerance == 0)
      continue;
    const MeshPair pair(use.sources, use.destinations, shell().fine);
    const Interpolant kept = pair.interpolant(use.settings);
    EXPECT_TRUE(kept.statistics().keeps_inverse);
    use.settings.drop_tolerance = 0;
    const std::vector<double> solved = pair.transfer(pair.interpolant(use.settings), wave);
    const std::vector<double> values = pair.transfer(kept, wave);
    double shortcut = 0;
    double interpolation = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      shortcut += std::pow(values[i] - solved[i], 2);
      interpolation += std::pow(solved[i] - wave(pair.destinations[i]), 2);
    }
    EXPECT_LT(std::sqrt(pair.ranks.sum(shortcut) / pair.ranks.sum(interpolation)), 0.15);
  }
}

TEST(Interpolant, OvershootsAJumpByLessThanATenthFromFineToCentroids) {
  const Use use = uses()[0];
  const MeshPair pair(use.sources, use.destinations, shell().fine);
  EXPECT_THAT(pair.transfer(pair.interpolant(use.settings), step), Each(AllOf(Ge(-0.1), Le(1.1))));
}

TEST(Interpolant, WorksWhenRanksOwnNothing) {
  const Communicator ranks;
  const auto &[fine, coarse] = shell();
  const MeshPair pair(coarse.points, fine.points, fine);
  const std::vector<Vec3> sources = ranks.is_root() ? coarse.points : std::vector<Vec3>();
  const GeodesicGraph graph = ranks.rank() == ranks.size() - 1 ? fine.graph() : GeodesicGraph();
  const auto settings = InterpolantSettings::centroids_to_fine();
  std::vector<double> values(pair.destinations.size());
  Interpolant(ranks, sources, pair.destinations, graph, settings).apply(values_at(sources, wave), values);
  EXPECT_EQ(values, pair.transfer(pair.interpolant(settings), wave));

  Interpolant(ranks, sources, {}, graph, settings).apply(values_at(sources, wave), {});
  Interpolant(ranks, {}, {}, {}, settings).apply({}, {});
}

TEST(Interpolant, AveragesCoincidentSources) {
  const auto &[fine, coarse] = shell();
  const MeshPair pair(coarse.points, fine.points, fine);
  std::vector<Vec3> sources = pair.sources;
  std::vector<double> at_sources = values_at(sources, [](const Vec3 &x) { return wave(x) - 1; });
  for (const Vec3 &x : slice_of(coarse.points, 0, pair.ranks.rank(), pair.ranks.size())) {
    sources.push_back(x);
    at_sources.push_back(wave(x) + 1);
  }
  const Interpolant twice(pair.ranks, sources, pair.destinations, pair.graph.graph(), {});
  EXPECT_EQ(twice.statistics().n_merged_sources, std::ssize(coarse.points));
  std::vector<double> values(pair.destinations.size());
  twice.apply(at_sources, values);
  EXPECT_THAT(values, Pointwise(DoubleNear(1e-7), pair.transfer(pair.interpolant({}), wave)));
}

TEST(Interpolant, ReachesAPointOutsideEverySupport) {
  const MeshPair pair(shell().fine.points, {{-16, 16, 0}}, shell().fine);
  const Interpolant interpolant = pair.interpolant({});
  EXPECT_EQ(interpolant.statistics().n_fringe_destinations, 1);
  EXPECT_THAT(pair.transfer(interpolant, wave), Each(DoubleNear(wave({-16, 12, 0}), 0.1)));
}

TEST(Interpolant, RefusesWhatItCannotInterpolate) {
  const auto &[fine, coarse] = shell();
  const auto refusal = [](const MeshPair &pair) {
    return error_text(ExitCode::bad_input, [&] { pair.interpolant({}); });
  };
  EXPECT_THAT(refusal({coarse.points, {{-16, 113, 0}}, fine}),
              HasSubstr("(-16, 113, 0) is at a distance of 100 "));
  EXPECT_THAT(refusal({{{1, 2, 3}, {1, 2, 3}}, fine.points, fine}), HasSubstr("two distinct source points"));
  EXPECT_THAT(refusal({coarse.points, {{0, NAN, 0}}, fine}), HasSubstr("not finite"));
  EXPECT_THAT(refusal({coarse.points, fine.points, {}}), HasSubstr("needs a mesh with cells"));

  const MeshPair pair(coarse.points, coarse.points, coarse);
  const auto with_a_hole = [](const Vec3 &x) { return std::sqrt(x[2]); };
  EXPECT_THAT(error_text(ExitCode::failed, [&] { pair.transfer(pair.interpolant({}), with_a_hole); }),
              HasSubstr("not finite"));
}

TEST(Interpolant, RefusesASystemThatIsNearlySingular) {
  const Band fold = tight_fold();
  const BandMesh fine = hexahedra(fold, 2);
  const MeshPair pair(tetrahedra(fold, 4).points, fine.points, fine);
  const InterpolantSettings settings{.neighbors = 6, .alpha = 6, .curvature_threshold = INFINITY};
  EXPECT_THAT(error_text(ExitCode::failed, [&] { pair.interpolant(settings); }),
              HasSubstr("alpha or neighbors"));
}

} // namespace
} // namespace heart_em::test
