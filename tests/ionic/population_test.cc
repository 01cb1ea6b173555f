#include "tests/ionic/biomarkers.h"
#include "tests/support/support.h"

#include <cmath>
#include <gmock/gmock.h>
#include <random>

namespace heart_em {
namespace {

using test::Biomarkers;
using testing::DoubleNear;
using testing::Pointwise;

class IonicKernel : public testing::TestWithParam<std::string> {
protected:
  CellBeat beat(std::optional<double> dt, CellKernel kernel = CellKernel::fast, int beats = 1) const {
    return pace(model, start, {.beats = beats, .dt_ms = dt, .kernel = kernel});
  }
  static std::vector<double> state_of(const CellPopulation &cells, std::size_t cell) {
    std::vector<double> state(cells.state_size());
    cells.get_state(cell, state);
    return state;
  }

  const CellModel model{GetParam()};
  const CellState start = model.initial_state();
};

TEST_P(IonicKernel, FastStaysNearPlain) {
  const CellBeat fast = beat(0.05, CellKernel::fast, 10), plain = beat(0.05, CellKernel::plain, 10);
  EXPECT_THAT(fast.potential_mV, Pointwise(DoubleNear(0.01), plain.potential_mV));
  EXPECT_THAT(fast.calcium_uM, Pointwise(DoubleNear(1e-4), plain.calcium_uM));
  EXPECT_NEAR(Biomarkers(fast).apd90, Biomarkers(plain).apd90, 0.02);
}

TEST_P(IonicKernel, ConvergesToCvodeAndIsStableAtTheLongestStep) {
  const Biomarkers exact(beat({}));
  for (const double dt : {CellModel::longest_step_ms, 0.05, 0.02, 0.01}) {
    const Biomarkers found(beat(dt));
    // The errors of the Rush-Larsen scheme itself are 1.0 mV, 0.9 ms and 0.3 % at 0.01 ms.
    EXPECT_NEAR(found.peak, exact.peak, 140 * dt);
    EXPECT_NEAR(found.apd90, exact.apd90, 100 * dt);
    EXPECT_NEAR(found.calcium_max / exact.calcium_max, 1, 0.4 * dt);
  }
}

TEST_P(IonicKernel, CellsAreIndependentAndResumeToTheBit) {
  constexpr std::size_t n = 37;
  for (const CellKernel kernel : {CellKernel::fast, CellKernel::plain}) {
    std::mt19937 random(5);
    std::uniform_real_distribution<float> current(-8, 14);
    const auto cells = model.make_population(n, start, 0.05, kernel);
    const auto reversed = model.make_population(n, start, 0.05, kernel);
    std::vector<float> potential(n, start[0]), stimulus(n), mirrored;
    for (int step = 0; step < 1000; ++step) {
      if (step % 50 == 0)
        std::ranges::generate(stimulus, [&] { return step % 200 == 0 ? current(random) : 0; });
      if (step == 300) {
        mirrored.assign(potential.rbegin(), potential.rend());
        for (std::size_t i = 0; i < n; ++i)
          reversed->set_state(n - 1 - i, state_of(*cells, i));
      }
      cells->advance(potential, step % 200 < 50 ? std::span(stimulus) : std::span<float>());
      if (step >= 300)
        reversed->advance(mirrored, std::vector(stimulus.rbegin(), stimulus.rend()));
    }
    ASSERT_GT(std::ranges::max(potential) - std::ranges::min(potential), 50);
    for (std::size_t i = 0; i < n; ++i) {
      EXPECT_EQ(mirrored[n - 1 - i], potential[i]);
      EXPECT_EQ(state_of(*reversed, n - 1 - i), state_of(*cells, i));
    }
  }
}

TEST_P(IonicKernel, TableHoldsOverItsWholeRange) {
  // Round voltages hit the removable singularities and the jump at -40 mV.
  std::vector<float> fast{
      std::nextafter(-40.0F, -41.0F), -47.13, -14.1, 3.3328, 7.9, 19.9, -249.999, 249.999};
  for (int i = -1999; i < 2000; ++i)
    fast.push_back(i / 8.0F);
  std::vector<float> plain = fast;
  const std::vector<float> given = fast;
  const auto fast_cells = model.make_population(fast.size(), start, 0.05);
  const auto plain_cells = model.make_population(fast.size(), start, 0.05, CellKernel::plain);
  fast_cells->advance(fast, {});
  plain_cells->advance(plain, {});
  for (std::size_t i = 0; i < fast.size(); ++i) {
    ASSERT_NEAR(fast[i], plain[i], 1e-3 * (1 + std::abs(plain[i] - given[i]))) << given[i];
    ASSERT_THAT(state_of(*fast_cells, i), Pointwise(DoubleNear(1e-4), state_of(*plain_cells, i))) << given[i];
  }
}

TEST_P(IonicKernel, FailuresShowAndStayInTheirCell) {
  for (const CellKernel kernel : {CellKernel::fast, CellKernel::plain}) {
    std::vector<float> potential{-80, NAN, INFINITY, -INFINITY, 250, -250, 1e30, -1e9, -80, -80};
    const auto cells = model.make_population(potential.size(), start, 0.05, kernel);
    std::vector<double> broken = state_of(*cells, 8);
    broken.back() *= -1;
    cells->set_state(8, broken);
    for (int step = 0; step < 3; ++step) {
      cells->advance(potential, {});
      for (int i = 1; i <= 8; ++i)
        EXPECT_TRUE(std::isnan(potential[i])) << i;
      EXPECT_NEAR(potential[0], -80, 1);
      EXPECT_EQ(potential[0], potential[9]);
    }
    model.make_population(0, start, 0.05, kernel)->advance({}, {});
  }
}

TEST_P(IonicKernel, EveryConstantActs) {
  const Pacing short_beat{.period_ms = 40, .dt_ms = 0.05, .kernel = CellKernel::plain};
  const auto usual = pace(model, start, short_beat).potential_mV;
  for (const auto &[name, value] : model.constants()) {
    const CellModel changed(model.name(), {{name, 1.2 * value + 1e-5}});
    EXPECT_TRUE(pace(changed, start, short_beat).potential_mV != usual) << name;
  }
}

INSTANTIATE_TEST_SUITE_P(All, IonicKernel, testing::ValuesIn(CellModel::names()),
                         [](const auto &info) { return info.param; });

TEST(LimitCycle, RepeatsItselfAndIsCachedByItsInputs) {
  const test::ScratchFolder folder;
  const Cache cache(folder.path());
  const auto entries = [&] {
    return std::ranges::count_if(std::filesystem::recursive_directory_iterator(folder.path()),
                                 [](const auto &entry) { return entry.is_regular_file(); });
  };
  const CellModel blocked("ttp06_endo", {{"g_Kr", 0.0765}});
  const CellState state = blocked.limit_cycle(600, cache);
  EXPECT_NEAR(Biomarkers(pace(blocked, state, {.period_ms = 600, .beats = 20})).apd90,
              Biomarkers(pace(blocked, state, {.period_ms = 600})).apd90, 0.01);
  EXPECT_EQ(blocked.limit_cycle(600, cache), state);
  EXPECT_EQ(entries(), 1);
  EXPECT_NE(CellModel("ttp06_endo").limit_cycle(600, cache), state);
  EXPECT_EQ(entries(), 2);
}

} // namespace
} // namespace heart_em
