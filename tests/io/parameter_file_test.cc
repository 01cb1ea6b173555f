#include "io/parameter_file.h"
#include "tests/io/sample_settings.h"
#include "tests/support/support.h"

#include <gmock/gmock.h>
#include <random>

namespace heart_em {
namespace {

using testing::HasSubstr;
using Texts = std::vector<std::string>;

struct Parameters : testing::Test {
  test::ScratchFolder folder;
  test::Sample settings;

  ParameterFile read(const std::string &text, const Texts &overrides = {}) {
    settings = {};
    return {declarations(settings), folder.write("case.yaml", text), overrides};
  }
  std::string refusal(const std::string &text, const Texts &overrides = {}) {
    return test::error_text(ExitCode::bad_input, [&] { read(text, overrides); });
  }
};

constexpr const char *full_case = R"(title: "Cœur: 1"
time: {period: 900 ms, beats: 2}
verbose: yes
fields: [a, b]
wall: &stiff
  law: guccione
  stiffness: 0.3 kPa/mm
  labels: 3
pulses:
  - start: 5 ms
    centre: [1 mm, 2 cm, 3 m]
  - start: 7 ms
regions:
  RV: {<<: *stiff, labels: [4, 5]}
probes:
  P1: [0 mm, 0 mm, 7 mm]
)";

TEST_F(Parameters, ReadsEveryKind) {
  read(full_case);
  EXPECT_EQ(settings.title, "Cœur: 1");
  EXPECT_EQ(settings.period, 0.9);
  EXPECT_EQ(settings.beats, 2);
  EXPECT_TRUE(settings.verbose);
  EXPECT_EQ(settings.fields, (Texts{"a", "b"}));
  EXPECT_EQ(settings.wall.value_or(test::Wall()).labels, std::vector{3});
  EXPECT_EQ(settings.pulses.at(0).centre, (Vec3{1e-3, 2e-2, 3}));
  EXPECT_EQ(settings.regions.at("RV").law, test::Wall::Law::guccione);
  EXPECT_EQ(settings.regions.at("RV").stiffness, 3e5);
  EXPECT_EQ(settings.regions.at("RV").labels, (std::vector{4, 5}));
  EXPECT_EQ(settings.regions.size(), 2);
  EXPECT_EQ(settings.probes.at("P1")[2], 7e-3);
}

TEST_F(Parameters, OverridesApplyInOrder) {
  const auto file =
      read(full_case, {"time.end=1s", "time.beats=3", "time.beats=4", "pulses.1.start=9ms",
                       "pulses[2].start=1 s", "pulses.0.centre.1=5 m", "regions.RV.labels.2=6", "wall=none",
                       "regions.LV=null", "probes={P2: [1 m, 1 m, 1 m]}", "title=A: #1 [b", "fields=c"});
  EXPECT_EQ(settings.beats, 4);
  EXPECT_GT(file.order("time.beats"), file.order("time.end"));
  ASSERT_EQ(settings.pulses.size(), 3);
  EXPECT_EQ(settings.pulses[0].centre, (Vec3{1e-3, 5, 3}));
  EXPECT_EQ(settings.pulses[1].start, 9e-3);
  EXPECT_EQ(settings.regions.at("RV").labels, (std::vector{4, 5, 6}));
  EXPECT_FALSE(settings.wall || file.given("wall") || file.given("wall.law") || file.given("valve"));
  EXPECT_TRUE(file.given("pulses") && file.given("pulses[2].start"));
  EXPECT_FALSE(settings.regions.contains("LV"));
  EXPECT_EQ(settings.probes.size(), 2);
  EXPECT_EQ(settings.title, "A: #1 [b");
  EXPECT_EQ(settings.fields, Texts{"c"});
}

TEST_F(Parameters, ExtendingMergesSectionsAndReplacesLists) {
  std::filesystem::create_directory(folder.path() / "dé jà");
  const auto mesh = folder.write("dé jà/heart.msh", "");
  folder.write("dé jà/base.yaml", std::string(full_case) + "mesh: heart.msh\n");
  const auto file =
      read("time: {end: 1 s}\npulses: [{}]\nvalve: ~\nprobes: {P1: none}\nextends: dé jà/base.yaml");
  EXPECT_EQ(settings.mesh, canonical(mesh));
  EXPECT_EQ(settings.period, 0.9);
  EXPECT_GT(file.order("time.end"), file.order("time.beats"));
  ASSERT_EQ(settings.pulses.size(), 1);
  EXPECT_EQ(settings.pulses[0].start, 0);
  EXPECT_FALSE(file.given("pulses.0.start") || settings.valve || !settings.probes.empty());
  EXPECT_THAT(file.locate(setting_error("wall.law", "is odd.")).what(),
              HasSubstr("base.yaml:6: wall.law is odd."));
}

TEST_F(Parameters, PathsOfOverridesStartAtTheCurrentFolder) {
  const auto mesh = folder.write("a #1.msh", "");
  read("mesh: absent.msh", {"mesh=" + relative(mesh).string()});
  EXPECT_EQ(settings.mesh, canonical(mesh));
}

TEST_F(Parameters, LocatesLaterErrors) {
  const auto file = read(full_case, {"time.beats=3", "wall.labels=1"});
  const auto place = [&](const char *key) {
    return std::string(file.locate(setting_error(key, "is odd.")).what());
  };
  EXPECT_THAT(place("pulses[1].start"), HasSubstr("case.yaml:12: pulses[1].start is odd."));
  EXPECT_THAT(place("wall.axis"), HasSubstr("case.yaml:5: wall.axis"));
  EXPECT_THAT(place("mesh"), HasSubstr("case.yaml: mesh"));
  EXPECT_EQ(place("time.beats"), "--set time.beats=3: time.beats is odd.");
  EXPECT_STREQ(file.locate(run_error("failed")).what(), "failed");
}

TEST_F(Parameters, ReadsFilesAsPeopleSaveThem) {
  const std::u16string wide = u"title: é\r\ntime:\r\n  period: 5 µs\r\n";
  std::string little, big;
  for (const char16_t c : wide) {
    little += {static_cast<char>(c), '\0'};
    big += {'\0', static_cast<char>(c)};
  }
  for (const std::string &text : Texts{"\xff\xfe" + little, "\xfe\xff" + big, little, big,
                                       "\xef\xbb\xbftitle: é\rtime:\r  period: 5 us",
                                       "---\ntitle:\té\t# \xb5m\n\t\ntime: {period: 5us}\n...\n"}) {
    read(text);
    EXPECT_EQ(settings.title, "é");
    EXPECT_EQ(settings.period, 5e-6);
  }
}

TEST_F(Parameters, NamesThePlaceAndTheCauseOfEachMistake) {
  folder.write("heart.msh", "");
  folder.write("loop.yaml", "extends: case.yaml");
  const std::pair<const char *, const char *> cases[] = {
      {"time:\n  perod: 1 s", ":2: unknown key \"time.perod\". Did you mean \"period\"?"},
      {"time.period: 1 s", ":1: unknown key \"time.period\". In a file, a key stands indented"},
      {"time:\n  period: 1 mm", ":2: time.period \"1 mm\" is a length; expected a time"},
      {"time:\n  period: 0,8 s", ":2: time.period \"0,8 s\" has a comma"},
      {"time:\n  period: -1 ms", ":2: time.period is -1 ms; it must be above 0 s."},
      {"time:\n  period:\ntitle: a", ":2: time.period has no value"},
      {"time:\n  period:1 s", ":1: time is a section, not a value"},
      {"time: {beats: 2.5}", ":1: time.beats is \"2.5\"; expected a whole number"},
      {"time: none", ":1: time is always there"},
      {"valve: {labels: [1e12]}", "expected a whole number up to"},
      {"valve: {law: usik}", "Did you mean \"usyk\"?"},
      {"wall:\ntitle: a", ":1: wall is empty"},
      {"verbose: maybe", "expected true or false"},
      {"title: a\n\ntitle: b", ":3: the key \"title\" is repeated; it is on line 1"},
      {"time:\n\tperiod: 1 s", ":2: is indented with a tab"},
      {"time:\u00a0\n  period: 1 s", ":1: has a no-break space"},
      {"title: a\nmesh: hart.msh", "hart.msh\" does not exist. Did you mean \"heart.msh\"?"},
      {"\nextends: lop.yaml", ":2: extends \""},
      {"extends: loop.yaml", "loop.yaml:1: extends \"case.yaml\", which leads back"},
      {"pulses:\n- start: 1 s\n- start: 11 s", ":3: pulses.1.start is after the end."},
      {"pulses:\n  start: 1 s", ":1: pulses is a list"},
      {"probes:\n  a: [1, 2, 3] mm\n", "Each number of a vector carries its unit"},
      {"probes: {a: [0,5 m, 1 m, 1 m]}", "is a list of 4"},
      {"regions: {lv: none}", "no entry \"lv\" to remove. Did you mean \"LV\"?"},
      {"title: \"open\nverbose: true\n", "a quote is never closed"},
      {"title: caf\xe9", ":1: has a character that is not UTF-8"},
      {"title: a\n---\nverbose: true", ":3: a second document"},
      {"title: &a [*a]", "an alias stands inside"},
      {", a", "is not valid YAML"},
      {"$MeshFormat\n4.1 0 8", "Is this a parameter file?"}};
  for (const auto &[text, message] : cases)
    EXPECT_THAT(refusal(text), HasSubstr(message));
  EXPECT_THAT(refusal("", {"time.beats"}), HasSubstr("--set time.beats: expected key=value"));
  EXPECT_THAT(refusal("", {"time.beats=0"}),
              HasSubstr("--set time.beats=0: time.beats is 0; it must be from 1"));
  EXPECT_THAT(refusal("", {"pulses.1.start=1s"}), HasSubstr("has no item 1"));
  EXPECT_THAT(refusal("", {"probes.a=[1, 2, 3] mm"}), HasSubstr("as in [0.5 m, 2 m, 3 m]"));
}

TEST_F(Parameters, StopsAtItsLimits) {
  std::string aliases = "a0: &a0 [x, x, x, x]\n";
  for (int i = 1; i < 20; ++i) {
    const std::string name = "a" + std::to_string(i), last = "*a" + std::to_string(i - 1);
    for (const std::string &part : Texts{name, ": &", name, " [", last, ",", last, ",", last, "]\n"})
      aliases += part;
  }
  EXPECT_THAT(refusal(aliases), HasSubstr("limit of 200000 values"));
  EXPECT_THAT(refusal("title: " + std::string(5000, '[')), HasSubstr("limit of 32 nested levels"));
  EXPECT_THAT(refusal(std::string(2 << 20, '#')), HasSubstr("larger than the limit"));
}

TEST_F(Parameters, DamagedInputIsReadOrRefusedWithItsPlace) {
  std::mt19937 random(2);
  const std::string_view signs = " \n\t:,-[]{}&*!|>'\"#%?~.0e\xc3";
  for (int i = 0; i < 1500; ++i) {
    std::string text = full_case;
    for (int edit = 0; edit < 3; ++edit) {
      const auto at = random() % text.size(), length = random() % 3;
      text.replace(at, length, 1, signs[random() % signs.size()]);
    }
    try {
      read(text);
    } catch (const Error &error) {
      ASSERT_THAT(error.what(), testing::ContainsRegex("case.yaml:[1-9]")) << text;
    }
  }
}

} // namespace
} // namespace heart_em
