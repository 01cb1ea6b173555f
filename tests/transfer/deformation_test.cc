#include "tests/support/support.h"
#include "tests/transfer/mesh_pair.h"
#include "transfer/deformation_transfer.h"

#include <algorithm>
#include <gmock/gmock.h>
#include <numbers>
#include <numeric>
#include <random>

namespace heart_em::test {
namespace {

using GradientField = std::function<Mat3(const Vec3 &)>;
constexpr DeformationEncoding encodings[] = {DeformationEncoding::svd, DeformationEncoding::polar};
const Mat3 example{{{1.1, 0.2, 0}, {-0.1, 0.8, 0.1}, {0.05, 0, 1.2}}};

double distance(const Mat3 &a, const Mat3 &b) {
  return std::sqrt(trace(transpose(a - b) * (a - b)));
}

Mat3 rotation(const Vec3 &axis, double angle) {
  const Vec3 n = normalized(axis);
  const Mat3 K{{{0, -n[2], n[1]}, {n[2], 0, -n[0]}, {-n[1], n[0], 0}}};
  return Mat3::identity() + std::sin(angle) * K + (1 - std::cos(angle)) * (K * K);
}

Mat3 stretch(double x, double y, double z) {
  return {{{x, 0, 0}, {0, y, 0}, {0, 0, z}}};
}

/// Any two rotations, and stretches that keep the volume.
Mat3 random_gradient(std::mt19937 &random) {
  const auto draw = [&] { return std::uniform_real_distribution(-1.0, 1.0)(random); };
  const auto turn = [&] { return rotation({draw(), draw(), draw()}, 4 * draw()); };
  const double a = std::exp(draw());
  const double b = std::exp(draw());
  return turn() * stretch(a, b, 1 / (a * b)) * turn();
}

struct Transferred {
  std::vector<Mat3> gradients;
  DeformationTransfer::Report report;
};

Transferred transfer(const MeshPair &pair, DeformationEncoding encoding, const GradientField &field) {
  std::vector<Mat3> at_sources(pair.sources.size());
  std::ranges::transform(pair.sources, at_sources.begin(), field);
  Transferred result{std::vector<Mat3>(pair.destinations.size())};
  DeformationTransfer by(pair.ranks, pair.sources, pair.destinations, pair.graph.graph(),
                         {.encoding = encoding});
  result.report = by.apply(at_sources, result.gradients);
  return result;
}

double greatest_error(const MeshPair &pair, DeformationEncoding encoding, const GradientField &field) {
  const std::vector<Mat3> gradients = transfer(pair, encoding, field).gradients;
  double error = 0;
  for (std::size_t i = 0; i < gradients.size(); ++i) {
    const double here = distance(gradients[i], field(pair.destinations[i]));
    error = std::max(error, std::isnan(here) ? INFINITY : here);
  }
  return pair.ranks.max(error);
}

MeshPair on_shell() {
  return {shell().coarse.centroids(), shell().fine.points, shell().fine};
}

TEST(DeformationFields, MatchAnIndependentDecomposition) {
  std::vector<double> fields(11);
  encode_deformation(DeformationEncoding::svd, {&example, 1}, fields);
  const std::vector expected{0.987720, -0.072761, 0.136021, 0.024763,  0.982400, -0.057172,
                             0.142035, 0.106993,  0.105917, -0.222691, 0.194660};
  EXPECT_THAT(fields, testing::Pointwise(testing::DoubleNear(1e-6), expected));
}

TEST(DeformationFields, SurviveTheRoundTrip) {
  const Mat3 turn = rotation({1, 2, 3}, 1);
  std::vector gradients{Mat3::identity(), turn, rotation({0, 1, 1}, std::numbers::pi),
                        turn * stretch(2, 2, 0.5) * transpose(turn), Mat3::identity() + 1e-13 * example};
  std::mt19937 random(1);
  std::generate_n(std::back_inserter(gradients), 1000, [&] { return random_gradient(random); });
  std::vector<Index> positions(gradients.size());
  std::iota(positions.begin(), positions.end(), 0);
  for (const DeformationEncoding encoding : encodings) {
    std::vector<double> fields(gradients.size() * n_fields_of(encoding));
    encode_deformation(encoding, gradients, fields);
    std::vector<Mat3> decoded(gradients.size());
    DecodingRecord record;
    decode_deformation(encoding, fields, positions, decoded, record);
    for (const Index i : positions)
      EXPECT_LT(distance(decoded[i], gradients[i]), 1e-12) << i;
  }
}

TEST(DeformationTransfer, KeepsAConstantGradient) {
  for (const DeformationEncoding encoding : encodings)
    EXPECT_LT(greatest_error(on_shell(), encoding, [](const Vec3 &) { return example; }), 1e-13);
}

TEST(DeformationTransfer, KeepsTheVolumeOfRandomGradients) {
  std::mt19937 random(2);
  for (const DeformationEncoding encoding : encodings) {
    const auto [gradients, report] =
        transfer(on_shell(), encoding, [&](auto) { return random_gradient(random); });
    for (const Mat3 &F : gradients)
      EXPECT_NEAR(determinant(F), 1, 1e-5);
    EXPECT_NEAR(report.least_determinant, 1, 1e-5);
    EXPECT_NEAR(report.greatest_determinant, 1, 1e-5);
  }
}

TEST(DeformationTransfer, TakesASourceValueWhereRotationsCancel) {
  // The quaternions on the two sides of half a turn are opposite.
  const Mat3 short_of = rotation({0, 0, 1}, 3.1);
  const Mat3 beyond = rotation({0, 0, 1}, 3.2);
  const auto field = [&](const Vec3 &x) { return x[1] < 6 ? short_of : beyond; };
  for (const DeformationEncoding encoding : encodings) {
    const auto [gradients, report] = transfer(on_shell(), encoding, field);
    EXPECT_GT(report.n_fallbacks, 0);
    for (const Mat3 &F : gradients)
      EXPECT_LT(std::min(distance(F, short_of), distance(F, beyond)), 0.2);
  }
}

TEST(DeformationTransfer, ConvergesInThePolarForm) {
  // The principal directions turn through a full circle, as in a ventricle.
  const auto field = [](const Vec3 &x) {
    const Mat3 frame = rotation({0, 1, 0}, std::atan2(x[2], -x[0]));
    return rotation({0, 1, 0}, x[1] / 300) * frame * stretch(1.4, 0.85, 0.84) * transpose(frame);
  };
  const bands::BandMesh fine = bands::hexahedra(bands::slit_ring(), 11);
  const auto error = [&](double edge) {
    return greatest_error({bands::hexahedra(bands::slit_ring(), edge).centroids(), fine.points, fine},
                          DeformationEncoding::polar, field);
  };
  EXPECT_GT(std::log2(error(25) / error(12.5)), 0.8);
}

TEST(DeformationTransfer, RefusesAnInvertedSource) {
  const auto field = [](const Vec3 &x) { return stretch(1, 1, x[2] > 15 ? -0.5 : 1); };
  EXPECT_THAT(error_text(ExitCode::failed, [&] { transfer(on_shell(), DeformationEncoding::svd, field); }),
              testing::HasSubstr("J is -0.5 at ("));
}

} // namespace
} // namespace heart_em::test
