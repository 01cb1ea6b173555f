#include "block.h"

#include <gmock/gmock.h>
#include <numeric>

namespace heart_em::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

std::map<Index, double> activation(const Block &block, const ElectrophysiologySettings &settings, int n_steps,
                                   const Mat3 &F = Mat3::identity()) {
  Electrophysiology solver = block.start(settings);
  deform(solver, [&](const Vec3 &) { return F; });
  solver.advance(n_steps);
  return activation_map(*solver.domains()[0]);
}

/// The speed along x between two places on a line.
double speed(const Block &block, ElectrophysiologySettings settings, const Vec3 &from, double distance,
             int n_steps) {
  settings.probes = {{"a", from}, {"b", from + Vec3{distance, 0, 0}}};
  Electrophysiology solver = block.start(settings);
  solver.advance(n_steps);
  return distance / (solver.probes()[1].activation_time - solver.probes()[0].activation_time);
}

const Block &strip() {
  static const Block block({8 * mm, 1 * mm, 0.5 * mm}, 0.25 * mm);
  return block;
}

// Niederer et al. (2011), Phil. Trans. R. Soc. A 369:4331. The references are those of acCELLerate
// (KIT-IBT/CardioMechanics) at the same resolution; other consistent-mass codes differ from them by up to 8
// %.
TEST(Tissue, AgreesWithAnotherCodeOnTheNiedererSlab) {
  ElectrophysiologySettings settings = slab_settings();
  settings.stimuli = {
      {.box = BoxSettings{{}, {1.5 * mm, 1.5 * mm, 1.5 * mm}}, .duration = 2 * ms, .amplitude = 35.714}};
  settings.probes = {{"P1", {}},
                     {"P2", {0, 7 * mm, 0}},
                     {"P3", {20 * mm, 0, 0}},
                     {"P8", {20 * mm, 7 * mm, 3 * mm}},
                     {"P9", {10 * mm, 3.5 * mm, 1.5 * mm}}};
  Electrophysiology solver = Block({20 * mm, 7 * mm, 3 * mm}, 0.5 * mm).start(settings);
  solver.advance(1300);
  const double references[] = {1.30, 48.80, 33.90, 54.30, 24.25};
  for (int i = 0; const auto &probe : solver.probes())
    EXPECT_NEAR(probe.activation_time / ms / references[i++], 1, 0.08) << probe.name;
  EXPECT_THAT(solver.take_warnings(), IsEmpty());
}

TEST(Tissue, FastMethodAgreesWithThePlainOne) {
  Block block({8 * mm, 2 * mm, 1 * mm}, 0.33 * mm);
  block.shake(0.06 * mm);
  ElectrophysiologySettings plain = slab_settings();
  plain.method = MonodomainMethod::plain;
  plain.tolerance = 1e-7;
  EXPECT_LT(largest_difference(activation(block, slab_settings(), 320), activation(block, plain, 320)),
            0.01 * ms);
}

TEST(Tissue, LongStepsInQuietTissueKeepPotentialAndCalcium) {
  for (const std::string cell : {"ttp06_endo", "ttp06_mid", "ttp06_epi", "crn"}) {
    const Block block({4 * mm, 0.5 * mm, 0.5 * mm}, 0.5 * mm);
    ElectrophysiologySettings settings = slab_settings();
    settings.tissue->cell = cell;
    settings.stimuli[0].onset = 10.05 * ms; // within a long step
    Electrophysiology fast = block.start(settings, 600 * ms);
    settings.method = MonodomainMethod::plain;
    Electrophysiology plain = block.start(settings, 600 * ms);
    const ConductionDomain &ours = *fast.domains()[0], &reference = *plain.domains()[0];
    std::vector<double> calcium(ours.n_points()), reference_calcium = calcium;
    double potential_gap = 0, calcium_gap = 0;
    int quiet_ms = 0;
    for (int millisecond = 0; millisecond < 1200; ++millisecond) {
      fast.advance(20);
      plain.advance(20);
      ours.calcium(calcium);
      reference.calcium(reference_calcium);
      quiet_ms += ours.stride() == 5;
      for (Index i = 0; i < ours.n_points(); ++i) {
        potential_gap =
            std::max<double>(potential_gap, std::abs(ours.potential()[i] - reference.potential()[i]));
        calcium_gap = std::max(calcium_gap, std::abs(calcium[i] / reference_calcium[i] - 1));
      }
    }
    EXPECT_GT(quiet_ms, 1100) << cell;
    EXPECT_LT(potential_gap, 1.5) << cell;
    EXPECT_LT(calcium_gap, 0.005) << cell;
    EXPECT_LT(largest_difference(activation_map(ours), activation_map(reference)), 0.01 * ms) << cell;
  }
}

TEST(Tissue, CellsStartNearTheirLimitCycleInTissue) {
  ElectrophysiologySettings settings = slab_settings();
  settings.initial_state = InitialCells::limit_cycle;
  settings.tissue->conduction.conductivity = {0.2, 0.2, 0.2};
  Electrophysiology solver = Block({12 * mm, 0.5 * mm, 0.5 * mm}, 0.5 * mm).start(settings, 600 * ms);
  std::vector<double> calcium(solver.domains()[0]->n_points()), sums;
  for (int beat = 0; beat < 100; ++beat) {
    solver.advance(1000);
    solver.domains()[0]->calcium(calcium);
    sums.push_back(std::reduce(calcium.begin(), calcium.end()));
    solver.advance(11000);
  }
  EXPECT_NEAR(sums.front() / sums.back(), 1, 0.02);
}

TEST(Tissue, RigidRotationChangesNothing) {
  EXPECT_LT(largest_difference(activation(strip(), slab_settings(), 320, rotation()),
                               activation(strip(), slab_settings(), 320)),
            1e-4 * ms);
}

TEST(Tissue, StretchActsAsALongerMesh) {
  const Mat3 stretch{{{1.25, 0, 0}, {0, 0.8, 0}, {0, 0, 0.9}}};
  Block stretched = strip();
  for (Vec3 &x : stretched.anatomy.mesh.points)
    x = stretch * x;
  ElectrophysiologySettings settings = slab_settings();
  settings.stimuli = {end_stimulus(1.25 * 1.5 * mm)};
  const auto deformed = activation(strip(), slab_settings(), 400, rotation() * stretch);
  EXPECT_LT(largest_difference(deformed, activation(stretched, settings, 400)), 2e-3 * ms);
  EXPECT_GT(largest_difference(deformed, activation(strip(), slab_settings(), 400)), 2 * ms);
}

TEST(Tissue, MeetsTheVelocitiesItIsGiven) {
  const Vec3 velocity{0.7, 0.45, 0.3};
  ElectrophysiologySettings settings = slab_settings();
  settings.tissue->conduction = {.velocity = velocity};
  settings.stimuli = {end_stimulus(3 * mm)};
  Block shaken({36 * mm, 4 * mm, 4 * mm}, 0.8 * mm);
  shaken.shake(0.15 * mm);
  for (Block block : {shaken, Block({36 * mm, 2 * mm, 2 * mm}, 1 * mm, CellKind::hexahedra)})
    for (int along = 0; along < 3; ++along) {
      for (Mat3 &frame : block.microstructure.frames)
        for (int i = 0; i < 3; ++i)
          frame[(along + i) % 3] = Mat3::identity()[i];
      const int n_steps = static_cast<int>(38 * mm / velocity[along] / settings.step);
      EXPECT_NEAR(speed(block, settings, {8 * mm, 1 * mm, 1 * mm}, 24 * mm, n_steps) / velocity[along], 1,
                  0.03);
    }
}

TEST(Tissue, PacingTheAtriaLeavesTheVentriclesAtRest) {
  Block block({8 * mm, 2 * mm, 1 * mm}, 0.5 * mm);
  block.assign_regions([](const Vec3 &x) { return x[0] < 4 * mm ? Region::RA : Region::RV; });
  ElectrophysiologySettings settings{.initial_state = InitialCells::published};
  settings.atria.emplace().conduction.conductivity = {0.3, 0.3, 0.3};
  settings.ventricles.emplace().conduction.conductivity = {0.3, 0.3, 0.3};
  settings.stimuli = {{.centre = Vec3{3.5 * mm, 1 * mm, 0}, .radius = 2 * mm}}; // reaches into the ventricle
  Electrophysiology solver = block.start(settings, 20 * ms);
  solver.advance(400);
  EXPECT_EQ(solver.domains()[0]->activation_spans().at(0).activated_fraction, 1);
  EXPECT_EQ(solver.domains()[1]->activation_spans().at(0).activated_fraction, 0);
  EXPECT_LT(std::ranges::max(solver.domains()[1]->potential()), -80);
  EXPECT_THAT(solver.take_warnings(), testing::Contains(HasSubstr("No stimulus lies in the ventricles")));
}

TEST(Tissue, AStimulusDoesNotJumpAGapAndSilentTissueIsReported) {
  Block block({6 * mm, 1 * mm, 1 * mm}, 0.5 * mm);
  block.assign_regions(
      [](const Vec3 &x) { return x[0] > 3 * mm && x[0] < 3.5 * mm ? Region::aorta : Region::tissue; });
  ElectrophysiologySettings settings = slab_settings();
  settings.stimuli = {{.centre = Vec3{2.5 * mm, 0, 0}, .radius = 2.5 * mm}};
  Electrophysiology solver = block.start(settings, 20 * ms);
  solver.advance(400);
  for (const auto &[point, time] : activation_map(*solver.domains()[0]))
    EXPECT_EQ(std::isnan(time), block.anatomy.mesh.points[point][0] > 3.2 * mm);
  EXPECT_THAT(solver.take_warnings(), ElementsAre(HasSubstr("54 of the 117 points of the tissue did not")));
}

TEST(Tissue, AStimulusThatFailsToCaptureIsReported) {
  ElectrophysiologySettings settings = slab_settings();
  settings.stimuli[0].amplitude = 5;
  Electrophysiology solver = strip().start(settings);
  solver.advance(700);
  EXPECT_THAT(solver.take_warnings(),
              ElementsAre(HasSubstr("stimuli.0 at (0.00, 0.00, 0.00) mm started no wave")));
}

TEST(Tissue, PulsesRepeatUnlessToldNotTo) {
  const Block block({4 * mm, 0.5 * mm, 0.5 * mm}, 0.5 * mm);
  for (const bool repeat : {true, false}) {
    ElectrophysiologySettings settings = slab_settings();
    settings.stimuli[0].onset = 10 * ms;
    settings.stimuli[0].repeat = repeat;
    Electrophysiology solver = block.start(settings, 600.02 * ms); // no whole number of steps
    solver.advance(24001);
    const std::vector<ActivationSpan> &spans = solver.domains()[0]->activation_spans();
    ASSERT_EQ(spans.size(), 2);
    EXPECT_NEAR(spans[0].first, 11 * ms, 0.5 * ms);
    EXPECT_EQ(spans[1].activated_fraction, repeat ? 1 : 0);
    EXPECT_TRUE(repeat ? std::abs(spans[1].last - spans[0].last) < 0.5 * ms : std::isnan(spans[1].last));
  }
}

TEST(Tissue, TheAtrioventricularDelayMovesTheVentriclesAlone) {
  Block block({12 * mm, 0.5 * mm, 0.5 * mm}, 0.5 * mm);
  block.assign_regions([](const Vec3 &x) { return x[0] < 6 * mm ? Region::LA : Region::LV; });
  block.anatomy.landmarks = {{"bachmann_bundle", {}}, {"lv_septum", {12 * mm, 0, 0}}};
  for (const std::optional<double> delay : {std::optional<double>(), {30 * ms}, {220 * ms}}) {
    Electrophysiology solver =
        block.start({.initial_state = InitialCells::published, .av_delay = delay}, 250 * ms);
    solver.advance(5000);
    ASSERT_EQ(solver.domains().size(), 2);
    for (const ConductionDomain *domain : solver.domains()) {
      const double onset = domain->name() == "atria" ? 10 * ms : delay.value_or(160 * ms);
      EXPECT_NEAR(domain->activation_spans().at(0).first, onset + 1.25 * ms, 0.75 * ms) << domain->name();
    }
  }
}

TEST(Tissue, TheFastLayerHasItsThicknessOnAnyMesh) {
  for (const double size : {0.25 * mm, 0.5 * mm}) {
    Block block({4 * mm, 0.5 * mm, 3 * mm}, size);
    block.assign_regions([](const Vec3 &) { return Region::LV; });
    const Mesh &mesh = block.anatomy.mesh;
    for (Index f = 0; f < mesh.faces.size(); ++f)
      if (centroid(mesh.points, mesh.faces[f])[2] == 0)
        block.anatomy.surfaces["LV"].push_back(f);
    ElectrophysiologySettings settings{.initial_state = InitialCells::published, .stimuli = {end_stimulus()}};
    settings.ventricles.emplace().conduction.conductivity = {0, 0, 0}; // so that only the layer conducts
    settings.ventricles->fast_layer.conduction.conductivity = {1, 1, 1};
    for (const auto &[point, time] : activation(block, settings, 100))
      if (const Vec3 &x = mesh.points[point]; x[0] > 3.5 * mm && std::abs(x[2] - 1.5 * mm) > 0.4 * mm) {
        EXPECT_EQ(std::isnan(time), x[2] > 1.5 * mm) << x[2];
      }
  }
}

TEST(Tissue, LayersHaveTheirOwnCellsAndConstants) {
  const Block block({1 * mm, 1 * mm, 4 * mm}, 1 * mm);
  ElectrophysiologySettings settings = slab_settings();
  settings.tissue->conduction.conductivity = {0, 0, 0};
  settings.tissue->layers = {{0.4, "ttp06_epi", {{"g_Kr", 0}}}, {0.7, "ttp06_epi", {{"g_Ks", 2}}}};
  settings.probes = {{"a", {0, 0, 1 * mm}}, {"b", {0, 0, 2 * mm}}, {"c", {0, 0, 3 * mm}}};
  Electrophysiology solver = block.start(settings);
  solver.advance(5000);
  const auto probes = solver.probes();
  EXPECT_GT(probes[1].potential, probes[0].potential + 2);
  EXPECT_LT(probes[2].potential, probes[0].potential - 20);
}

} // namespace
} // namespace heart_em::test
