// Walks the declarations, changes each number, flag and choice in turn, and runs the small cases of the
// folder cases/. A key that one of them accepts must change the results of one.
#include "base/quantity.h"
#include "heart/input.h"
#include "heart/run.h"
#include "io/setting_values.h"
#include "tests/support/support.h"

#include <fmt/format.h>
#include <fstream>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>
#include <set>

namespace heart_em {
namespace {

namespace fs = std::filesystem;

using Texts = std::vector<std::string>;

/// Other values for a setting, the mildest first.
struct OtherValues {
  const Section::Entry &entry;

  Texts of(double value) const {
    const double base = value != 0 ? value : std::min(entry.range.high, 1.0);
    Texts texts;
    for (const double x : {2 * base, base / 2, 0.9 * base, 100 * base, base / 100, -base, base / 1e4})
      texts.push_back(format_quantity(x, entry.unit));
    return texts;
  }
  static Texts of(int value) {
    return {std::to_string(value + 1), std::to_string(value - 1), std::to_string(value - 2), "1"};
  }
  static Texts of(bool value) { return {value ? "false" : "true"}; }
  Texts of(const Vec3 &value) const {
    Texts texts;
    for (const Vec3 &x : {0.5 * value, 1.5 * value, value + Vec3{1e-3, 1e-3, 1e-3}})
      texts.push_back(fmt::format("[{0} {3}, {1} {3}, {2} {3}]", x[0], x[1], x[2], entry.unit));
    return texts;
  }
  template <typename T>
  Texts of(const std::optional<T> &value) const {
    return value ? of(*value) : Texts();
  }
  /// No other text, path or list can be made up. The test of the sources covers those.
  static Texts of(const auto &) { return {}; }

  Texts operator()(const Section::Choice &choice) const { return choice.names; }
  Texts operator()(auto *value) const { return of(*value); }
  Texts operator()(const auto &) const { return {}; }
};

/// All that a run has written, but for its input and its cost.
std::string results_in(const fs::path &folder) {
  std::map<std::string, std::string> files;
  for (const auto &entry : fs::recursive_directory_iterator(folder)) {
    const std::string name = entry.path().lexically_relative(folder);
    std::ifstream in(entry.path(), std::ios::binary);
    if (name == "summary.json") {
      auto summary = nlohmann::json::parse(in);
      for (const char *cost : {"timing", "peak_memory_mb", "peak_memory_by_rank_mb"})
        summary.erase(cost);
      files[name] = summary.dump();
    } else if (name.starts_with("checkpoints") || !entry.is_regular_file()) {
      files[name] = "";
    } else if (name != "log.txt" && name != "params.resolved.yaml") {
      files[name].assign(std::istreambuf_iterator<char>(in), {});
    }
  }
  const Bytes bytes = pack(files);
  return {bytes.begin(), bytes.end()};
}

class Survey {
public:
  /// `spoil` may change the settings between reading and running.
  explicit Survey(std::function<void(Case &)> spoil = [](Case &) {}) : spoil_(std::move(spoil)) {
    setenv("HEART_EM_CACHE", cache_.path().c_str(), 1);
  }

  /// Tries the keys in `section` on the case with these overrides.
  void try_case(const fs::path &file, const std::string &section = "", const Texts &overrides = {}) {
    const auto results = outcome(file, overrides);
    if (overrides.empty()) {
      ASSERT_TRUE(results && results->find("traces.csv") != std::string::npos) << file << " does not run";
      ASSERT_TRUE(results == outcome(file, overrides)) << file << " does not repeat itself";
    }
    if (!results)
      return;
    Input input(ranks_, file, overrides);
    walk({file, section, overrides, *results}, declarations(input.settings), "", "");
  }

  std::set<std::string> unused() const {
    std::set<std::string> keys;
    std::ranges::set_difference(accepted_, effective_, std::inserter(keys, keys.end()));
    return keys;
  }
  std::size_t n_effective() const { return effective_.size(); }

private:
  struct Trial {
    fs::path file;
    std::string section;
    Texts overrides;
    std::string results;

    Texts with(const std::string &key, const std::string &value) const {
      Texts more = overrides;
      more.push_back(key + "=" + value);
      return more;
    }
  };

  /// Nothing if the input is refused.
  std::optional<std::string> outcome(const fs::path &file, const Texts &overrides) const {
    const test::ScratchFolder folder;
    std::optional<std::string> results;
    testing::internal::CaptureStdout();
    try {
      Input input(ranks_, file, overrides);
      spoil_(input.settings);
      run(ranks_, {.parameters = file, .output = folder.path() / "out"}, input.settings, *input.file);
      results = results_in(folder.path() / "out");
    } catch (const Error &error) {
      if (error.code() != ExitCode::bad_input)
        results = error.what();
    }
    testing::internal::GetCapturedStdout();
    return results;
  }

  /// A key's `pattern` has a star for each name or index that the user chooses.
  void walk(const Trial &trial, const Section &section, const std::string &parent,
            const std::string &prefix) {
    for (const Section::Entry &entry : section.entries()) {
      const std::string key = child_key(parent, entry.key);
      const std::string pattern = prefix.ends_with('*') ? prefix : prefix + entry.key;
      if (const auto inner = contents(entry))
        walk(trial, *inner, key,
             pattern + (std::holds_alternative<Section::Group>(entry.target) ? "." : ".*"));
      else if (!key.starts_with(trial.section))
        continue;
      else if (!std::holds_alternative<Section::Group>(entry.target))
        try_key(trial, entry, key, pattern);
      // Shapes take long to mesh. An absent section at the top is the subject of another case.
      else if (!parent.empty() && !key.starts_with("mesh.") &&
               !opened_.contains(entry.key + entry.description))
        try_absent_section(trial, entry, key);
    }
  }

  void try_absent_section(const Trial &trial, const Section::Entry &entry, const std::string &key) {
    const std::size_t n_before = effective_.size();
    try_case(trial.file, key + ".", trial.with(key, "{}"));
    if (effective_.size() > n_before)
      opened_.insert(entry.key + entry.description);
  }

  void try_key(const Trial &trial, const Section::Entry &entry, const std::string &key,
               const std::string &pattern) {
    for (const std::string &value : std::visit(OtherValues{entry}, entry.target)) {
      if (effective_.contains(pattern))
        return;
      const auto results = outcome(trial.file, trial.with(key, value));
      if (results)
        accepted_.insert(pattern);
      if (results && *results != trial.results)
        effective_.insert(pattern);
    }
  }

  const Communicator ranks_;
  const test::ScratchFolder cache_;
  std::function<void(Case &)> spoil_;
  std::set<std::string> accepted_, effective_, opened_;
};

TEST(Keys, OneThatIsIgnoredIsFound) {
  Survey survey([](Case &settings) { settings.checkpoint.keep = 2; });
  survey.try_case(fs::path(CASES) / "1_circulation.yaml", "checkpoint");
  EXPECT_THAT(survey.unused(), testing::ElementsAre("checkpoint.keep"));
}

TEST(Keys, EachThatIsAcceptedHasAnEffect) {
  Survey survey;
  for (const fs::path &file : std::set<fs::path>(fs::directory_iterator(CASES), {}))
    survey.try_case(file);
  EXPECT_EQ(fmt::format("{}", fmt::join(survey.unused(), " ")), "")
      << "Use these keys, refuse them where they do nothing, or let a case in " CASES " show their effect.";
  EXPECT_GT(survey.n_effective(), 150U);
  fmt::print("{} keys have an effect.\n", survey.n_effective());
}

} // namespace
} // namespace heart_em
