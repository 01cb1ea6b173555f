#include "anatomy/make_anatomy.h"
#include "ecg/electrodes.h"
#include "ecg/lead_field.h"
#include "shapes/ventricle.h"
#include "tests/electrophysiology/block.h"
#include "tests/support/support.h"

#include <gmock/gmock.h>
#include <numbers>

namespace heart_em::test {
namespace {

constexpr Vec3 bar{12 * mm, 2 * mm, 1 * mm};
constexpr ecg::Electrodes round_the_bar{{{-6 * mm, 1 * mm, 0.5 * mm},
                                         {18 * mm, 1 * mm, 0.5 * mm},
                                         {15 * mm, -5 * mm, 3 * mm},
                                         {0, 1 * mm, 5 * mm},
                                         {3 * mm, 6 * mm, 0},
                                         {5 * mm, -3 * mm, -3 * mm},
                                         {7 * mm, 0, 5 * mm},
                                         {10 * mm, 5 * mm, 5 * mm},
                                         {14 * mm, 0, -4 * mm}}};

/// Of the bar's cross-section at x, positive from beyond it.
double solid_angle(double x, const Vec3 &eye) {
  const auto corner = [&](double y, double z) {
    const Vec3 offset = eye - Vec3{x, y, z};
    return std::atan(offset[1] * offset[2] / (offset[0] * norm(offset)));
  };
  return corner(0, 0) + corner(bar[1], bar[2]) - corner(0, bar[2]) - corner(bar[1], 0);
}

/// A plane wave is a stack of double layers, each of which adds its fall of potential times its solid angle
/// over 4 pi. The potential is linear between these samples, which span the bar.
ecg::Voltages plane_wave(const std::vector<double> &potential, double conductivity_ratio) {
  constexpr int slices = 8;
  const double dx = bar[0] / static_cast<double>(potential.size() - 1);
  ecg::Voltages voltages{};
  for (std::size_t i = 0; i + 1 < potential.size(); ++i)
    for (int k = 0; k < slices; ++k)
      for (std::size_t e = 0; e < voltages.size(); ++e) {
        const double x = (static_cast<double>(i) + (k + 0.5) / slices) * dx;
        voltages[e] += conductivity_ratio * (potential[i] - potential[i + 1]) / slices /
                       (4 * std::numbers::pi) *
                       (solid_angle(x, round_the_bar[e + 1]) - solid_angle(x, round_the_bar[0]));
      }
  return voltages;
}

double largest_error(std::span<const double> ours, std::span<const double> exact) {
  double error = 0, size = 0;
  for (std::size_t i = 0; i < exact.size(); ++i) {
    error = std::max(error, std::abs(ours[i] - exact[i]));
    size = std::max(size, std::abs(exact[i]));
  }
  return error / size;
}

/// The fibres run along y and the sheets along x, so the wave sees the second conductivity alone.
double error_of_a_given_front(double size, CellKind cells, int degree) {
  const auto front = [](double x) { return -30 - 55 * std::tanh((x - 5.2 * mm) / (1 * mm)); };
  const MeshPiece piece = whole_piece(Block(bar, size, cells, degree).anatomy.mesh);
  const std::size_t n = piece.mesh.cells.size();
  const ecg::LeadField field(piece, std::vector(n, Mat3{{{0, 1, 0}, {1, 0, 0}, {0, 0, -1}}}),
                             std::vector(n, Vec3{2, 0.7, 0.3}), round_the_bar);
  std::vector<float> potential;
  for (const Vec3 &x : piece.mesh.points)
    potential.push_back(static_cast<float>(front(x[0])));
  ecg::Voltages ours{};
  field.add_to(ours, potential);
  std::vector<double> profile(601);
  for (std::size_t i = 0; i < profile.size(); ++i)
    profile[i] = front(static_cast<double>(i) * bar[0] / 600);
  return largest_error(ours, plane_wave(profile, 0.7));
}

TEST(Ecg, AGivenPlaneFrontConvergesToItsSolidAngles) {
  const double coarse = error_of_a_given_front(0.5 * mm, CellKind::tetrahedra, 1);
  const double fine = error_of_a_given_front(0.25 * mm, CellKind::tetrahedra, 1);
  expect_measured("plane front, error at 0.25 mm [%]", 100 * fine, 0, 0, 0.1);
  expect_measured("plane front, order", std::log2(coarse / fine), 2, 1.8);
  EXPECT_LT(error_of_a_given_front(0.5 * mm, CellKind::hexahedra, 1), 0.005);
  EXPECT_LT(error_of_a_given_front(0.5 * mm, CellKind::tetrahedra, 2), 0.001);
  EXPECT_LT(error_of_a_given_front(0.5 * mm, CellKind::hexahedra, 2), 0.001);
}

ElectrophysiologySettings bar_settings() {
  ElectrophysiologySettings settings = slab_settings();
  std::ranges::copy(round_the_bar, settings.ecg.emplace().electrodes.begin());
  return settings;
}

TEST(Ecg, ASimulatedPlaneWaveGivesItsSolidAngles) {
  ElectrophysiologySettings settings = bar_settings();
  constexpr int n_layers = 48;
  for (int i = 0; i <= n_layers; ++i)
    settings.probes["p" + std::to_string(100 + i)] = {i * bar[0] / n_layers, 1 * mm, 0.5 * mm};
  Electrophysiology solver = Block(bar, bar[0] / n_layers, CellKind::hexahedra).start(settings);
  double worst = 0;
  for (int sample = 0; sample < 5; ++sample) {
    solver.advance(50);
    std::vector<double> profile;
    for (const auto &probe : solver.probes())
      profile.push_back(probe.potential);
    worst = std::max(worst, largest_error(solver.leads(), ecg::leads_of(plane_wave(profile, 0.17 / 0.2))));
    EXPECT_GT(solver.leads()[0], 0.1) << "the wave runs towards the left arm";
  }
  expect_measured("simulated plane wave, error [%]", 100 * worst, 0, 0, 0.1);
}

TEST(Ecg, AZoneScalesTheSourcesWithItsConductivity) {
  const Block block(bar, 0.5 * mm, CellKind::hexahedra);
  ElectrophysiologySettings settings = bar_settings();
  Electrophysiology plain = block.start(settings);
  settings.tissue->conduction.conductivity = 0.5 * *settings.tissue->conduction.conductivity;
  const TissueZones doubled{{{"all", {.conductivity_factor = 2}}},
                            {{{}, {0}}, std::vector(block.anatomy.regions.size(), 1)}};
  Electrophysiology zoned(Communicator(), settings, 0.8, &block.anatomy, &block.microstructure, Cache(),
                          doubled);
  plain.advance(100);
  zoned.advance(100);
  EXPECT_NEAR(zoned.leads()[0] / plain.leads()[0], 2, 1e-3);
}

TEST(Ecg, TheLeadsFollowTheirDefinitions) {
  constexpr double RA = 0.3, LA = -1.1, LL = 2.3, V4 = 0.7;
  const ecg::Leads leads = ecg::leads_of({LA - RA, LL - RA, 0, 0, 0, V4 - RA, 0, 0});
  EXPECT_THAT(std::vector(leads.begin(), leads.begin() + 6),
              testing::Pointwise(testing::DoubleNear(1e-12), {LA - RA, LL - RA, LL - LA, RA - (LA + LL) / 2,
                                                              LA - (RA + LL) / 2, LL - (RA + LA) / 2}));
  EXPECT_NEAR(leads[9], V4 - (RA + LA + LL) / 3, 1e-12);
}

TEST(Electrodes, TheyTurnAndScaleWithTheHeart) {
  const auto placed = [](const Mat3 &map) {
    LabelledMesh shape = ventricle({}, 8 * mm, 1);
    for (Vec3 &x : shape.mesh.points)
      x = map * x;
    return ecg::place_electrodes("ecg", {}, make_anatomy(shape.mesh, shape.labels));
  };
  const Mat3 map = 0.3 * rotation();
  const ecg::Electrodes before = placed(Mat3::identity()), after = placed(map);
  for (std::size_t i = 0; i < before.size(); ++i)
    EXPECT_LT(norm(map * before[i] - after[i]), 1e-3 * mm) << ecg::electrode_names[i];
  EXPECT_LT(before[2][2], -60 * mm) << "the leg lies beyond the apex";
  EXPECT_GT(before[0][2], 21 * mm) << "the right arm lies beyond the base";
}

TEST(Electrodes, OneThatIsMissingOrInTheWallIsRefused) {
  const Block block(bar, 1 * mm);
  EcgSettings settings = *bar_settings().ecg;
  const auto refusal = [&] {
    return error_text(ExitCode::bad_input, [&] { ecg::place_electrodes("ecg", settings, block.anatomy); });
  };
  settings.electrodes[4] = Vec3{3.4 * mm, 1.2 * mm, 0.7 * mm};
  EXPECT_THAT(refusal(), testing::ContainsRegex("electrodes.V2.*in the myocardium"));
  settings.electrodes[4].reset();
  EXPECT_THAT(refusal(), testing::ContainsRegex("electrodes.V2.*all nine"));
}

} // namespace
} // namespace heart_em::test
