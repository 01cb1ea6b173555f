#include "io/parameter_file.h"
#include "io/settings_reference.h"
#include "io/settings_text.h"
#include "tests/io/sample_settings.h"
#include "tests/support/support.h"

#include <gmock/gmock.h>

namespace heart_em {
namespace {

using testing::HasSubstr;

TEST(ResolvedFile, GivesTheSameSettingsBack) {
  const test::ScratchFolder folder;
  test::Sample first{
      .title = "a: \"b\" \\ #c\n\t- é\x01",
      .period = 0.1 + 0.2,
      .beats = {},
      .end = 1.0 / 3,
      .mesh = canonical(folder.write("it's [a].msh", "")),
      .fields = {"none", "null", "", "a, b"},
      .wall = test::Wall{.labels = {}, .axis = Vec3{1e-300, -0.1, 3e22}},
      .valve = {},
      .pulses = {{.start = 1e-7}, {.gains = {{"x: y", 2}, {"null", 3}, {"<<", 4}, {"none", 5}}}},
      .regions = {{"1", {.law = test::Wall::Law::guccione}}}};
  test::Sample second;
  const ParameterFile file(declarations(second), folder.write("resolved.yaml", resolved_yaml(first)));
  EXPECT_EQ(second.title, first.title);
  EXPECT_EQ(second.period, first.period);
  EXPECT_EQ(second.fields, first.fields);
  EXPECT_EQ(second.pulses.at(1).gains, first.pulses[1].gains);
  EXPECT_FALSE(second.beats || second.valve || second.regions.contains("LV"));
  EXPECT_EQ(flat_values(second), flat_values(first));
  EXPECT_EQ(fingerprint(second), fingerprint(first));
}

TEST(ResolvedFile, LeavesOutWhatDoesNotApply) {
  const auto text = resolved_yaml(
      test::Sample(), [](const std::string &key) { return key != "time.beats" && key != "valve"; });
  EXPECT_THAT(text, HasSubstr("time:\n  period: 0.8 s\nverbose: false\nfields: []\npulses: []\n"));
}

TEST(Fingerprint, FollowsEveryValueAndFile) {
  const test::ScratchFolder folder;
  test::Sample settings{.mesh = folder.write("a.msh", "1")};
  Bytes before = fingerprint(settings);
  const auto changed = [&] { return std::exchange(before, fingerprint(settings)) != fingerprint(settings); };
  EXPECT_FALSE(changed());
  settings.period = std::nextafter(settings.period, 1);
  EXPECT_TRUE(changed());
  settings.pulses.emplace_back();
  EXPECT_TRUE(changed());
  folder.write("a.msh", "12");
  EXPECT_TRUE(changed());
  EXPECT_EQ(flat_values(settings).at("pulses.0.centre"), "[0 m, 0 m, 0 m]");
}

TEST(Reference, DescribesAbsentSectionsAndItems) {
  test::Sample defaults;
  const std::string page = markdown_reference(declarations(defaults));
  EXPECT_THAT(page, HasSubstr("| `period` | `0.8 s` | a time (`s`), above 0 s | Of a beat. |"));
  EXPECT_THAT(page, HasSubstr("## `wall`\n\nAbsent at first. Optional; absent by default."));
  EXPECT_THAT(page, HasSubstr("as \\|traction\\| per length"));
  EXPECT_THAT(page, HasSubstr("## `pulses.<index>.gains`\n\nFactors, by region. Default: `{all: 1}`."));
  EXPECT_THAT(page, HasSubstr("## `regions.<name>`"));
}

} // namespace
} // namespace heart_em
