#include "linear_algebra/anderson.h"
#include "linear_algebra/cholesky.h"
#include "linear_algebra/least_squares.h"
#include "linear_algebra/vectors.h"

#include <gtest/gtest.h>
#include <random>

namespace heart_em {
namespace {

/// Random springs between nearby points of a chain, dealt out to the ranks in ragged runs.
struct Springs {
  std::vector<Sharing> sharing;
  BlockMatrix matrix;

  Springs(const Communicator &ranks, unsigned seed, int n_points) {
    std::mt19937 random(seed);
    std::normal_distribution<double> normal;
    std::vector<Sharing> all(n_points, {-1, ranks.size(), -1});
    std::vector<Index> local(n_points, -1), ends;
    std::vector<Vec3> directions;
    for (int k = 0; k < 6 * n_points; ++k) {
      const Index pair[2] = {
          k / 6, static_cast<Index>((k / 6 + 1 + random() % std::min(30, n_points - 1)) % n_points)};
      const int rank = static_cast<int>((k / 6 + random() % 10) * ranks.size() / n_points % ranks.size());
      const Vec3 direction{normal(random), normal(random), normal(random)};
      for (const Index point : pair) {
        all[point] = {point, std::min(all[point].first_rank, rank), std::max(all[point].last_rank, rank)};
        if (rank == ranks.rank() && local[point] < 0) {
          local[point] = static_cast<Index>(sharing.size());
          sharing.push_back({point});
        }
        if (rank == ranks.rank())
          ends.push_back(local[point]);
      }
      if (rank == ranks.rank())
        directions.push_back(direction);
    }
    for (Sharing &point : sharing)
      point = all[point.number];
    std::vector<std::span<const Index>> cliques;
    for (std::size_t k = 0; k < directions.size(); ++k)
      cliques.emplace_back(&ends[2 * k], 2);
    matrix = BlockMatrix(Sparsity(static_cast<Index>(sharing.size()), cliques));
    for (std::size_t k = 0; k < directions.size(); ++k) {
      const Vec3 &u = directions[k], v{u[1], u[2], -u[0]};
      matrix.add(ends[2 * k], ends[2 * k], outer(u, u) + 0.01 * Mat3::identity());
      matrix.add(ends[2 * k + 1], ends[2 * k + 1], outer(v, v) + 0.01 * Mat3::identity());
      matrix.add(ends[2 * k], ends[2 * k + 1], outer(u, v));
    }
  }
};

TEST(Cholesky, RecoversKnownSolutionsHoweverThePointsAreShared) {
  const Communicator ranks;
  for (const int n_points : {2, 5, 40, 700}) {
    const Springs springs(ranks, n_points, n_points);
    std::vector<Vec3> expected, x(springs.sharing.size());
    for (const Sharing &point : springs.sharing)
      expected.push_back({std::sin(point.number), std::cos(point.number), 1});
    springs.matrix.add_product(x, 1, expected);
    Cholesky cholesky(ranks, springs.matrix.sparsity, springs.sharing);
    ASSERT_TRUE(cholesky.factor(springs.matrix));
    cholesky.solve(x);
    add_scaled(flat(x), -1, flat(expected));
    EXPECT_LT(largest_magnitude(flat(x)), 1e-4) << n_points;
  }
}

TEST(Cholesky, AllRanksLearnOfAnIndefiniteMatrix) {
  const Communicator ranks;
  Springs springs(ranks, 1, 200);
  if (ranks.rank() == ranks.size() - 1)
    springs.matrix.blocks[0][1][1] = -1e3;
  EXPECT_FALSE(Cholesky(ranks, springs.matrix.sparsity, springs.sharing).factor(springs.matrix));
}

TEST(LeastSquares, FindsTheMinimumWithinItsBounds) {
  const auto residuals = [](std::span<const double> x) {
    return std::vector{std::exp(x[0]) - 2, x[0] + x[1] - 3};
  };
  const std::vector<double> free = least_squares(residuals, std::array{any_value, any_value});
  EXPECT_NEAR(free[0], std::log(2), 5e-3);
  EXPECT_NEAR(free[1], 3 - std::log(2), 5e-3);
  const std::vector<double> held = least_squares(residuals, std::array{Range{-1, 0.5}, any_value});
  EXPECT_EQ(held[0], 0.5);
  EXPECT_NEAR(held[1], 2.5, 5e-3);
}

TEST(Anderson, SolvesALinearProblemInAsManyStepsAsItHasEigenvalues) {
  const std::vector<double> slopes{0.3, 1, 4, 0.3, 4};
  const auto step_at = [&](const std::vector<double> &x) {
    std::vector<double> step(x.size());
    for (std::size_t i = 0; i < x.size(); ++i)
      step[i] = 1 - slopes[i] * x[i];
    return step;
  };
  Anderson anderson(Communicator(), slopes.size());
  std::vector<double> x(slopes.size());
  for (int iteration = 0; iteration < 4; ++iteration) {
    std::vector<double> next = step_at(x);
    anderson.improve(next);
    add_scaled(next, 1, x);
    anderson.learn(x, step_at(x), next, step_at(next));
    x = next;
  }
  EXPECT_LT(largest_magnitude(step_at(x)), 1e-10);
}

} // namespace
} // namespace heart_em
