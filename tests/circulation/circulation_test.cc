#include "models/circulation/circulation.h"

#include "tests/support/support.h"

#include <cmath>
#include <gmock/gmock.h>
#include <numbers>
#include <numeric>
#include <random>

namespace heart_em {
namespace {

using namespace circulation;
using testing::HasSubstr;
constexpr double period = 0.8;

/// The defaults of F. Regazzoni's cardioemulator at 75 beats a minute, for which the reference was computed.
CirculationSettings reference_settings() {
  return {.chambers = {{{0.07, 0.09, 4, 0.64, 0.136, 0.136, 65},
                        {2.75, 0.08, 5, 0, 0.272, 0.136, 120},
                        {0.06, 0.07, 4, 0.64, 0.136, 0.136, 65},
                        {0.55, 0.05, 10, 0, 0.272, 0.136, 145}}},
          .vessels =
              {{{0.8, 1.2, 5e-3, 80}, {0.26, 60, 5e-4, 30}, {0.1625, 10, 5e-4, 35}, {0.1625, 16, 5e-4, 24}}},
          .aortic_impedance = 0};
}

/// The model's right-hand side under the classical Runge-Kutta method.
struct RungeKutta {
  CirculationSettings settings;
  bool smooth_valves;
  CirculationState state = Circulation(settings, period).state();

  CirculationState completed(CirculationState at) const {
    for (int i = 0; i < 4; ++i)
      at.pressure[i] = settings.chambers[i].elastance(at.time, period) *
                       (at.volume[i] - settings.chambers[i].unstressed_volume);
    const Four drops = valve_drops(at);
    for (int i = 0; i < 4; ++i) {
      const auto [open, closed] = settings.valves[i];
      const double smooth_step = 0.5 - std::atan(100 * std::numbers::pi * drops[i]) / std::numbers::pi;
      const double resistance = open * std::pow(closed / open, smooth_valves ? smooth_step : drops[i] <= 0);
      at.valve_flow[i] = drops[i] / (resistance + (i == AV ? settings.aortic_impedance : 0));
    }
    return at;
  }

  CirculationState moved(CirculationState from, double dt, const CirculationState &slope_at) const {
    from.time += dt;
    for (int i = 0; i < 4; ++i) {
      from.volume[i] += dt * volume_rates(slope_at)[i];
      from.vessel_pressure[i] += dt * vessel_pressure_rates(settings, slope_at)[i];
      from.vessel_flow[i] += dt * vessel_flow_rates(settings, slope_at)[i];
    }
    return from;
  }

  void run_until(double end, double dt) {
    while (state.time < end - dt / 2) {
      const auto a = completed(state), b = completed(moved(a, dt / 2, a)), c = completed(moved(a, dt / 2, b)),
                 d = completed(moved(a, dt, c));
      state = completed(moved(moved(moved(moved(a, dt / 6, a), dt / 3, b), dt / 3, c), dt / 6, d));
    }
  }
};

void run_until(Circulation &loop, double end, double dt) {
  while (loop.state().time < end - dt / 2)
    loop.advance(dt, loop.pressures_after(dt));
}

TEST(Circulation, EquationsMatchTheReference) {
  SKIP_WITHOUT_DATA();
  auto reference = test::read_csv(test::data_folder() / "circulation/reference.csv");
  ASSERT_EQ(reference.at("t").size(), 802);
  RungeKutta solver{reference_settings(), true};
  Four peak{}, reference_peak{};
  for (std::size_t row = 0; row < reference.at("t").size(); ++row) {
    solver.run_until((reference.at("beat")[row] - 1) * period + reference.at("t")[row], 1e-3);
    const CirculationState state = solver.completed(solver.state);
    const auto expected = [&](const std::string &symbol, const char *part) {
      return reference.at(symbol + part)[row];
    };
    for (int i = 0; i < 4; ++i) {
      ASSERT_NEAR(state.volume[i], expected("V_", chamber_names[i]), 0.02);
      ASSERT_NEAR(state.pressure[i], expected("p_", chamber_names[i]), 0.02);
      ASSERT_NEAR(state.vessel_pressure[i], expected("p_", vessel_names[i]), 0.02);
      ASSERT_NEAR(state.vessel_flow[i], expected("Q_", vessel_names[i]), 0.2);
      peak[i] = std::max(peak[i], state.valve_flow[i]);
      reference_peak[i] = std::max(reference_peak[i], expected("Q_", valve_names[i]));
    }
  }
  for (int i = 0; i < 4; ++i)
    EXPECT_NEAR(peak[i] / reference_peak[i], 1, 0.01);
  Circulation loop(solver.settings, period);
  loop.set_state(solver.state);
  EXPECT_NEAR(loop.total_volume() / 3025, 1, 1e-9);
}

/// The largest errors of the production scheme in chamber volume and pressure over two beats.
std::pair<double, double> scheme_errors(const CirculationSettings &settings, double dt) {
  RungeKutta exact{settings, false};
  Circulation loop(settings, period);
  double volume = 0, pressure = 0;
  for (int sample = 1; sample <= 800; ++sample) {
    exact.run_until(0.002 * sample, 1e-4);
    run_until(loop, 0.002 * sample, dt);
    for (int i = 0; i < 4; ++i) {
      volume = std::max(volume, std::abs(loop.state().volume[i] - exact.state.volume[i]));
      pressure = std::max(pressure, std::abs(loop.state().pressure[i] - exact.state.pressure[i]));
    }
  }
  std::printf("step %g s: errors %.3g mL, %.3g mmHg\n", dt, volume, pressure);
  return {volume, pressure};
}

TEST(Circulation, SchemeConvergesAtFirstOrder) {
  for (const CirculationSettings &settings : {reference_settings(), CirculationSettings()}) {
    const auto coarse = scheme_errors(settings, 1e-3), fine = scheme_errors(settings, 1e-4);
    // Half a step of lag, at the peak rates of about 1000 mL/s and 1000 mmHg/s.
    EXPECT_LT(coarse.first, 0.6);
    EXPECT_LT(coarse.second, 0.6);
    EXPECT_NEAR(std::log10(coarse.first / fine.first), 1, 0.1);
    EXPECT_NEAR(std::log10(coarse.second / fine.second), 1, 0.1);
  }
}

TEST(Circulation, DefaultsSettleAndKeepTheirBlood) {
  Circulation loop({}, period);
  const double total = loop.total_volume();
  run_until(loop, 24 * period, 1e-3);
  double largest = 0, smallest = 1e9, peak = 0, aortic_peak = 0;
  for (int step = 0; step < 800; ++step) {
    loop.advance(1e-3, loop.pressures_after(1e-3));
    largest = std::max(largest, loop.state().volume[LV]);
    smallest = std::min(smallest, loop.state().volume[LV]);
    peak = std::max(peak, loop.state().pressure[LV]);
    aortic_peak = std::max(aortic_peak, loop.aortic_pressure());
  }
  // Beat 25 by H. Finsberg's package "circulation", rounded.
  EXPECT_NEAR(largest, 153, 1);
  EXPECT_NEAR(smallest, 57, 1);
  EXPECT_NEAR(peak, 144, 1);
  EXPECT_NEAR(aortic_peak, peak - 3, 3); // Only the open valve lies between the two.
  EXPECT_NEAR(loop.total_volume() / total, 1, 1e-12);
}

std::array<bool, 4> subset(unsigned bits) {
  return {(bits & 1) != 0, (bits & 2) != 0, (bits & 4) != 0, (bits & 8) != 0};
}

TEST(Circulation, AnySubsetOfExternalElastancesGivesTheSameBeat) {
  const CirculationSettings settings;
  Circulation alone(settings, period);
  run_until(alone, period, 1e-3);
  for (unsigned bits = 1; bits < 16; ++bits) {
    Circulation loop(settings, period, subset(bits));
    for (int step = 1; step <= 800; ++step) {
      ChamberLaw law;
      for (int i = 0; i < 4; ++i) {
        law.volume[i] = subset(bits)[i] ? settings.chambers[i].unstressed_volume : NAN;
        law.compliance[i][i] =
            subset(bits)[i] ? 1 / settings.chambers[i].elastance(step * 1e-3, period) : NAN;
      }
      loop.advance(1e-3, loop.pressures_after(1e-3, law));
    }
    EXPECT_THAT(loop.trace_values(), testing::Pointwise(testing::DoubleNear(1e-8), alone.trace_values()));
  }
}

TEST(Circulation, SolvesRandomCoupledLawsExactly) {
  std::mt19937 random(7);
  std::uniform_real_distribution<double> unit(-1, 1);
  Circulation loop({}, period, subset(15));
  for (int trial = 0; trial < 20000; ++trial) {
    // A sum of outer products, from nearly rigid to soft, placed so that any valve may switch.
    ChamberLaw law;
    const double scale = std::pow(10, 3 * unit(random) - 2);
    for (int k = 0; k < 5; ++k) {
      const Four mode{unit(random), unit(random), unit(random), unit(random)};
      for (int i = 0; i < 16; ++i)
        law.compliance[i / 4][i % 4] += scale * mode[i / 4] * mode[i % 4];
    }
    for (int i = 0; i < 4; ++i)
      law.volume[i] = loop.state().volume[i] + 100 * scale * unit(random);

    const Four p = loop.pressures_after(1e-3, law), volumes = loop.volumes_after(1e-3, p);
    for (int i = 0; i < 4; ++i)
      ASSERT_NEAR(law.volume[i] + std::inner_product(p.begin(), p.end(), law.compliance[i].begin(), 0.0),
                  volumes[i], 1e-8);
    loop.set_chamber(trial % 4, 100, 60 + 60 * unit(random));
  }
}

TEST(Circulation, StartingAChamberKeepsTheTotal) {
  Circulation loop({}, period, subset(2));
  const double total = loop.total_volume();
  loop.set_chamber(LV, 190, 11);
  std::map<std::string, double> trace;
  ASSERT_EQ(Circulation::trace_names().size(), loop.trace_values().size());
  for (const std::string &name : Circulation::trace_names())
    trace.emplace(name, loop.trace_values()[trace.size()]);
  EXPECT_EQ(trace.at("V_LV_mL"), 190);
  EXPECT_EQ(trace.at("p_LV_mmHg"), 11);
  EXPECT_EQ(trace.at("p_AR_SYS_mmHg"), 83.9);
  EXPECT_DOUBLE_EQ(trace.at("p_VEN_SYS_mmHg"), 34.5);
  EXPECT_DOUBLE_EQ(trace.at("V_total_mL"), total);
  EXPECT_NEAR(trace.at("Q_MV_mL_per_s"), (0.12 * 71 - 11) / 75006.2, 1e-12);
}

TEST(Circulation, StaysSmoothWithHighResistanceAndLongSteps) {
  CirculationSettings settings;
  settings.vessels[VEN_SYS].resistance = 2; // L / R is an eighth of the step.
  EXPECT_LT(scheme_errors(settings, 2e-3).first, 2);
}

TEST(Circulation, NamesWhatCannotWork) {
  EXPECT_THAT(test::error_text(ExitCode::bad_input, [] { Circulation({}, 0.4); }),
              HasSubstr("LV.contraction_time and relaxation_time add up to 0.42 s"));
  Circulation loop({}, 0.4, subset(10));
  const Four unsolved = loop.pressures_after(1e-3, {.volume = {0, NAN, 0, 0}});
  EXPECT_TRUE(std::isnan(unsolved[LV]));
  EXPECT_THAT(test::error_text(ExitCode::failed, [&] { loop.advance(1e-3, unsolved); }),
              HasSubstr("not finite"));
  EXPECT_THAT(test::error_text(ExitCode::failed, [&] { loop.advance(0.3, {}); }),
              HasSubstr("unstable in VEN_PUL"));
}

} // namespace
} // namespace heart_em
