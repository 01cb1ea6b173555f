#include "block.h"
#include "tests/support/support.h"

#include <gmock/gmock.h>

namespace heart_em::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

class Input : public testing::Test {
protected:
  /// Expects that the check refuses the settings with these words, and then undoes the change.
  void expect_refusal(const std::string &key, const std::string &words) {
    EXPECT_THAT(
        error_text(ExitCode::bad_input,
                   [&] { Electrophysiology::check(settings, 0.8, block.anatomy, block.microstructure); }),
        AllOf(HasSubstr("electrophysiology." + key), HasSubstr(words)));
    settings = slab_settings();
  }

  Block block{{2 * mm, 2 * mm, 1 * mm}, 0.5 * mm};
  ElectrophysiologySettings settings = slab_settings();
};

TEST_F(Input, TissueThatCannotBeIsRefused) {
  settings.atria.emplace();
  expect_refusal("atria", "no such myocardium");
  settings.tissue->cell = "ttp06_epy";
  expect_refusal("tissue.cell", "ttp06_epi");
  settings.tissue->constants["gKr"] = 1;
  expect_refusal("tissue.constants", "g_Kr");
  settings.tissue->layers = {{0.6}, {0.3}};
  expect_refusal("tissue.layers.1.from", "inside outwards");
  settings.tissue->gradients["gKs"] = {.epicardium = 2};
  expect_refusal("tissue.gradients", "g_Ks");
  settings.tissue->gradients["g_Ks"] = {.apex = 2};
  expect_refusal("tissue.gradients.g_Ks", "apicobasal coordinate");
  settings.tissue.reset();
  expect_refusal("tissue.velocity", "give `conductivity`");
}

TEST_F(Input, MisplacedStimuliAndProbesAreRefused) {
  block.anatomy.landmarks["lv_apex"] = {};
  settings.stimuli = {{.landmark = "lv_apx"}};
  expect_refusal("stimuli.0.landmark", "lv_apex");
  settings.stimuli.push_back({.centre = Vec3{9 * mm, 0, 0}});
  expect_refusal("stimuli.1", "nearest is at (2.00, 0.00, 0.00) mm");
  settings.stimuli[0].duration = 1e-6;
  expect_refusal("stimuli.0.duration", "shorter than a time step");
  settings.sinus_rhythm = SinusRhythm::always;
  expect_refusal("sinus_rhythm", "none of its landmarks");
  settings.blocked_sites = {"lv_septum"};
  expect_refusal("blocked_sites", "does not stimulate");
  settings.probes["far"] = {0, 0, 1.5 * mm};
  expect_refusal("probes.far", "outside the myocardium");
}

TEST_F(Input, AnAtrioventricularDelayWithoutEffectIsRefused) {
  settings.av_delay = 0.2;
  expect_refusal("av_delay", "stimulates no ventricle");
  block.assign_regions([](const Vec3 &) { return Region::LV; });
  block.anatomy.landmarks["rv_free_wall"] = {};
  settings = {.av_delay = 0.79};
  settings.ventricles.emplace().conduction.conductivity = {0.1, 0.1, 0.1};
  expect_refusal("av_delay", "rv_free_wall fire at 802 ms");
}

TEST_F(Input, TheStateOfOtherCellsOrAnotherMeshIsRefused) {
  const ElectrophysiologyState state = block.start(settings).state();
  const Block other({2 * mm, 2 * mm, 1.5 * mm}, 0.5 * mm);
  EXPECT_THAT(error_text(ExitCode::bad_input, [&] { other.start(settings).restore(state); }),
              HasSubstr("another mesh"));
  settings.tissue->cell = "ttp06_mid";
  EXPECT_THAT(error_text(ExitCode::bad_input, [&] { block.start(settings).restore(state); }),
              HasSubstr("other cell models (ttp06_epi)"));
}

} // namespace
} // namespace heart_em::test
