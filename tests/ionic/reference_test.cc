// Against Myokit's results for the CellML files.

#include "models/ionic/cell_equations.h"
#include "tests/ionic/biomarkers.h"
#include "tests/support/support.h"

#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>

namespace heart_em {
namespace {

using test::Biomarkers;

class IonicReference : public testing::TestWithParam<std::string> {
protected:
  void SetUp() override { SKIP_WITHOUT_DATA(); }

  static std::filesystem::path file(const std::string &name) {
    return test::data_folder() / "cells/reference" / name;
  }
  static nlohmann::json read_json(const std::string &name) {
    return nlohmann::json::parse(std::ifstream(file(name)));
  }

  CellState state_from(const nlohmann::json &values) const {
    CellState state;
    for (const std::string &name : model.state_names())
      state.push_back(values.at(name));
    EXPECT_EQ(state.size(), values.size());
    return state;
  }

  static void expect_trace(const CellBeat &beat, const std::string &name, double mV, double uM) {
    const auto expected = test::read_csv(file(name));
    for (std::size_t row = 0; row < expected.at("t_ms").size(); ++row) {
      const std::size_t i = std::lround(expected.at("t_ms")[row] / beat.time_ms[1]);
      ASSERT_NEAR(beat.potential_mV.at(i), expected.at("V_mV")[row], mV) << beat.time_ms[i];
      ASSERT_NEAR(beat.calcium_uM.at(i), expected.at("Ca_i_uM")[row], uM) << beat.time_ms[i];
    }
  }

  double biomarker(const std::string &column, int beat) const {
    std::ifstream lines(file("ionic_biomarkers.csv"));
    std::size_t row = 0;
    for (std::string line;
         std::getline(lines, line) && !line.starts_with(variant + "," + std::to_string(beat) + ",");)
      ++row;
    return test::read_csv(file("ionic_biomarkers.csv")).at(column).at(row - 1);
  }

  const CellModel model{GetParam()};
  /// The references' name for the model whose stimulus carries potassium.
  const std::string variant = GetParam() == "crn" ? "crn_kstim" : GetParam();
};

TEST_P(IonicReference, InitialStateAndDerivatives) {
  EXPECT_EQ(model.initial_state(), state_from(read_json("ionic_states.json").at(variant).at("initial")));
  const auto samples = read_json("ionic_rhs.json").at(model.name());
  ASSERT_EQ(samples.size(), 5);
  for (const auto &sample : samples) {
    const CellState expected = state_from(sample.at("d_dt"));
    CellState rates(expected.size());
    model.equations().derivatives(state_from(sample.at("state")), 0, rates);
    for (std::size_t i = 0; i < rates.size(); ++i)
      EXPECT_NEAR(rates[i], expected[i], 1e-6 * std::abs(expected[i]) + 1e-15) << model.state_names()[i];
  }
}

TEST_P(IonicReference, FirstBeat) {
  // In CRN, the potassium of the stimulus moves the potential by under a microvolt at rest.
  expect_trace(pace(model, model.initial_state(), {}), model.name() + "_beat1.csv", 0.005, 5e-5);
}

TEST_P(IonicReference, LaterBeats) {
  for (const int beats : {20, 100}) {
    const Biomarkers found(pace(model, model.initial_state(), {.beats = beats}));
    EXPECT_NEAR(found.rest, biomarker("V_rest_mV", beats), 1e-3);
    EXPECT_NEAR(found.peak, biomarker("V_peak_mV", beats), 0.02);
    EXPECT_NEAR(found.steepest / biomarker("dVdt_max_mV_per_ms", beats), 1, 0.02);
    EXPECT_NEAR(found.apd50, biomarker("APD50_ms", beats), 0.05);
    EXPECT_NEAR(found.apd90, biomarker("APD90_ms", beats), 0.05);
    EXPECT_NEAR(found.calcium_min, biomarker("Ca_min_uM", beats), 1e-5);
    EXPECT_NEAR(found.calcium_max, biomarker("Ca_max_uM", beats), 1e-4);
  }
}

TEST_P(IonicReference, LimitCycle) {
  const CellState expected = state_from(read_json("ionic_states.json").at(variant).at("limit_cycle_800ms"));
  const CellState found = model.limit_cycle(800, Cache());
  for (std::size_t i = 0; i < found.size(); ++i)
    EXPECT_NEAR(found[i], expected[i], 1e-3 * std::abs(expected[i]) + 1e-12) << model.state_names()[i];
  expect_trace(pace(model, expected, {}), variant + "_limit800.csv", 0.005, 5e-5);
  EXPECT_NEAR(Biomarkers(pace(model, found, {})).apd90, Biomarkers(pace(model, expected, {})).apd90, 0.1);
}

TEST_P(IonicReference, KernelKeepsSmallIncrements) {
  const Biomarkers found(pace(model, model.initial_state(), {.beats = 20, .dt_ms = 0.005}));
  EXPECT_NEAR(found.rest, biomarker("V_rest_mV", 20), 0.01);
  constexpr double overshoot_of_the_scheme = 0.5; // [mV], at this step
  EXPECT_NEAR(found.peak, biomarker("V_peak_mV", 20) + overshoot_of_the_scheme, 0.3);
  EXPECT_NEAR(found.apd90, biomarker("APD90_ms", 20), 0.5);
  EXPECT_NEAR(found.calcium_max / biomarker("Ca_max_uM", 20), 1, 0.003);
}

INSTANTIATE_TEST_SUITE_P(All, IonicReference, testing::Values("ttp06_endo", "ttp06_mid", "ttp06_epi", "crn"),
                         [](const auto &info) { return info.param; });

} // namespace
} // namespace heart_em
