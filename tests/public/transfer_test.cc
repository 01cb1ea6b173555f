#include "heart_em/transfer.h"

#include "parallel/communicator.h"
#include "tests/support/support.h"

#include <gmock/gmock.h>

namespace heart_em::transfer {
namespace {

using testing::DoubleNear;
using testing::HasSubstr;
using testing::Pointwise;
using Values = std::vector<double>;

/// Five points on a line. The first rank has them as sources, and the last as destinations, in reverse.
class PublicTransfer : public testing::Test {
protected:
  Values on_first(const Values &values) const { return ranks.is_root() ? values : Values(); }
  Values on_last(const Values &values) const { return ranks.rank() + 1 == ranks.size() ? values : Values(); }
  std::string refusal(const Values &from, const Graph &mesh, const Options &options = {}) const {
    return test::error_text(ExitCode::bad_input, [&] {
      const Interpolant refused(MPI_COMM_WORLD, from, destinations, mesh, options);
    });
  }

  Communicator ranks;
  Values points{0, 0, 0, 1, 2, 3, 2, 4, 6, 3, 6, 9, 4, 8, 12};
  std::vector<std::int32_t> numbers{0, 10, 20, 30, 40}, cells{0, 1, 1, 2, 2, 3, 3, 4};
  Graph graph{points, numbers, cells, 2};
  Values sources = on_first(points), destinations = on_last({4, 8, 12, 1, 2, 3});
};

TEST_F(PublicTransfer, InterleavedFieldsKeepTheirValuesAtTheSources) {
  Interpolant interpolant(MPI_COMM_WORLD, sources, destinations, graph);
  Values found = on_last(Values(4));
  interpolant.apply(on_first({1, -1, 2, -4, 3, -9, 4, -16, 5, -25}), found, 2);
  EXPECT_THAT(found, Pointwise(DoubleNear(1e-6), on_last({5, -25, 2, -4})));
}

TEST_F(PublicTransfer, GradientsKeepTheirValuesAtTheSources) {
  const auto gradients = [](const Values &shears) {
    Values entries;
    for (const double shear : shears)
      entries.insert(entries.end(), {1.3, shear, 0, 0, 1, 0, 0.05, 0, 0.8});
    return entries;
  };
  for (const Encoding encoding : {Encoding::svd, Encoding::polar}) {
    DeformationInterpolant interpolant(MPI_COMM_WORLD, sources, destinations, {}, {.euclidean = true},
                                       encoding);
    Values found = on_last(Values(18));
    interpolant.apply(on_first(gradients({0, 0.05, 0.1, 0.15, 0.2})), found);
    EXPECT_THAT(found, Pointwise(DoubleNear(1e-6), on_last(gradients({0.2, 0.05}))));
  }
}

TEST_F(PublicTransfer, BadInputOfOneRankIsRefusedOnAll) {
  EXPECT_THAT(refusal(on_last({1, 2}), graph), HasSubstr("the sources have 2 coordinates"));
  EXPECT_THAT(refusal(sources, {points, {}, cells, 2}), HasSubstr("for each of its 5 points"));
  EXPECT_THAT(refusal(sources, {points, numbers, cells, 3}), HasSubstr("Give whole cells"));
  EXPECT_THAT(refusal(sources, {points, numbers, numbers, 5}), HasSubstr("has the point 10"));
  EXPECT_THAT(refusal(sources, graph, {.neighbors = 0}), HasSubstr("neighbors is 0"));
  EXPECT_THAT(refusal(sources, graph, {.alpha = NAN}), HasSubstr("alpha is nan"));

  Interpolant interpolant(MPI_COMM_WORLD, sources, destinations, graph);
  Values too_few = on_last(Values(1));
  EXPECT_THAT(test::error_text(ExitCode::bad_input, [&] { interpolant.apply(on_first(Values(5)), too_few); }),
              HasSubstr("Give 1 for each point"));
}

} // namespace
} // namespace heart_em::transfer
