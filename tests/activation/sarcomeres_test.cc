#include "models/activation/sarcomeres.h"

#include "tests/support/support.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

namespace heart_em {
namespace {

using Column = std::vector<double>;

/// Results of the C++ code of the model's authors.
std::map<std::string, Column> reference(const std::string &name) {
  return test::read_csv(test::data_folder() / "cells/reference" / (name + ".csv"));
}

/// One point that starts, like the references, with every unit off.
struct Fibre {
  Sarcomeres point;

  explicit Fibre(const Rdq20 &model = {}) : point(model, 0, std::array{1.0}) {
    point.set_state(0, std::array<double, Sarcomeres::state_size>{1});
  }
  void advance(double dt, double calcium, double stretch, double rate = 0) {
    point.advance(dt, {&calcium, 1}, {&stretch, 1}, {&rate, 1});
  }
  double tension() const { return point.tension()[0] / units::kPa; }
  double stiffness() const { return point.stiffness()[0] / units::kPa; }
};

double calcium_transient(double t) {
  const auto shape = [](double s) { return s > 0 ? std::exp(-s / 0.05) - std::exp(-s / 0.02) : 0; };
  return 0.1 + 0.8 * shape(t - 0.01) / shape(std::log(2.5) / 30);
}

/// The largest difference from `expected`, which has a row per ms, as a share of its range. `step(t, dt)`
/// advances to t, and returns the value.
double error(const Column &expected, int steps_per_ms, const std::function<double(double, double)> &step) {
  const double dt = units::ms / steps_per_ms;
  double worst = 0;
  for (std::size_t i = 1; i <= (expected.size() - 1) * steps_per_ms; ++i) {
    const double difference = std::abs(step(i * dt, dt) - expected[i / steps_per_ms]);
    if (i % steps_per_ms == 0 && !(difference <= worst))
      worst = std::isnan(difference) ? INFINITY : difference;
  }
  worst /= std::ranges::max(expected) - std::ranges::min(expected);
  std::printf("step %g ms: error %.2g of the range\n", dt / units::ms, worst);
  return worst;
}

TEST(Sarcomeres, IsometricTwitches) {
  SKIP_WITHOUT_DATA();
  const auto expected = reference("rdq20mf_isometric");
  for (const std::string length : {"1.8", "1.9", "2.0", "2.1", "2.2"})
    for (const auto &[column, output] :
         {std::pair("Ta_kPa_SL", &Fibre::tension), {"Ka_kPa_SL", &Fibre::stiffness}}) {
      Fibre fibre;
      const auto step = [&, output = output](double t, double dt) {
        fibre.advance(dt, calcium_transient(t), std::stod(length) / 2.2);
        return (fibre.*output)();
      };
      EXPECT_LT(error(expected.at(column + length), 100, step), 3e-4);
    }
}

double shortening_error(const Column &expected, int steps_per_ms) {
  const auto stretch = [](double t) {
    const auto ramp = [](double s, double tau) { return std::max(0.0, -std::expm1(-s / tau)); };
    return 1 - 0.03 * (ramp(t - 0.05, 0.05) - ramp(t - 0.35, 0.02));
  };
  Fibre fibre;
  return error(expected, steps_per_ms, [&](double t, double dt) {
    fibre.advance(dt, calcium_transient(t), stretch(t), (stretch(t) - stretch(t - dt)) / dt);
    return fibre.tension();
  });
}

TEST(Sarcomeres, ShorteningTwitch) {
  SKIP_WITHOUT_DATA();
  const auto expected = reference("rdq20mf_shortening");
  EXPECT_LT(shortening_error(expected.at("Ta_kPa"), 100), 3e-4);
  EXPECT_LT(shortening_error(expected.at("Ta_kPa"), 1), 0.01);
  EXPECT_LT(shortening_error(expected.at("Ta_kPa_scheme_1ms"), 1), 0.002);
}

/// A fibre against a spring of 200 kPa, in the staggered scheme that the active stiffness stabilises.
double spring_error(const Column &expected, int steps_per_ms) {
  Fibre fibre;
  double stretch = 1, change = 0;
  return error(expected, steps_per_ms, [&](double t, double dt) {
    fibre.advance(dt, calcium_transient(t), stretch, change / dt);
    change = -(200 * (stretch - 1) + fibre.tension()) / (200 + fibre.stiffness());
    return stretch += change;
  });
}

TEST(Sarcomeres, TwitchAgainstASpring) {
  SKIP_WITHOUT_DATA();
  const auto expected = reference("rdq20mf_spring");
  EXPECT_LT(spring_error(expected.at("stretch"), 100), 1e-3);
  EXPECT_LT(spring_error(expected.at("stretch_scheme_1ms"), 1), 0.002);
  EXPECT_LT(spring_error(expected.at("stretch"), 1), 0.05);
}

TEST(Sarcomeres, SteadyTensionAgainstCalcium) {
  SKIP_WITHOUT_DATA();
  const auto expected = reference("rdq20mf_force_calcium");
  for (const std::string length : {"1.8", "2.0", "2.2"})
    for (std::size_t row = 0; row < expected.at("Ca_uM").size(); ++row) {
      const double tension =
          Rdq20::human().steady_force(expected.at("Ca_uM")[row], std::stod(length) / 2.2).tension;
      EXPECT_NEAR(tension / units::kPa / expected.at("Ta_kPa_SL" + length)[row], 1, 1e-3);
    }
}

TEST(Sarcomeres, PresetsWithIonicCalcium) {
  SKIP_WITHOUT_DATA();
  const std::map<char, Rdq20> sets{
      {'H', Rdq20::human()}, {'V', Rdq20::ventricular()}, {'A', Rdq20::atrial()}};
  auto columns = reference("rdq20mf_ionic_calcium");
  columns.erase("t_ms");
  ASSERT_EQ(columns.size(), 16);
  for (const auto &[name, expected] : columns) { // As in V_ttp06_epi_w0.48_SL1.9
    const std::size_t w = name.find("_w");
    Rdq20 model = sets.at(name[0]);
    if (name[0] == 'H')
      model.calcium_factor = std::stod(name.substr(w + 2));
    const double stretch = std::stod(name.substr(name.size() - 3)) / model.SL0;
    const auto cell = reference(name.substr(2, w - 2) + "_limit800");
    const Column &time = cell.at("t_ms"), &calcium = cell.at("Ca_i_uM");
    Fibre fibre(model);
    const auto step = [&](double t, double dt) {
      const double ms = t / units::ms;
      const std::size_t i = std::lower_bound(time.begin() + 1, time.end() - 1, ms) - time.begin();
      fibre.advance(dt, std::lerp(calcium[i - 1], calcium[i], (ms - time[i - 1]) / (time[i] - time[i - 1])),
                    stretch);
      return fibre.tension();
    };
    for (int i = 0; i < 8 * 800; ++i)
      step((i % 800 + 1) * units::ms, units::ms);
    EXPECT_LT(error(expected, 1, step), 0.025) << name;
    EXPECT_LT(error(expected, 20, step), 0.002) << name;
  }
}

TEST(Sarcomeres, StartSteadyAndFollowTheForceVelocityLaw) {
  for (const Rdq20 &model : {Rdq20::human(), Rdq20::ventricular(), Rdq20::atrial()}) {
    const Column stretch{0.8, 1, 1.1, 1.1}, calcium(4, 0.4), rate{0, 0, 0, -2};
    Sarcomeres points(model, 0.4, stretch);
    const Sarcomeres start = points;
    for (int step = 0; step < 300; ++step)
      points.advance(1e-3, calcium, stretch, rate);
    for (int i = 0; i < 3; ++i) {
      EXPECT_NEAR(points.tension()[i] / start.tension()[i], 1, 1e-10);
      EXPECT_NEAR(points.stiffness()[i] / start.stiffness()[i], 1, 1e-10);
    }
    const double r = model.r0 + 2 * model.alpha;
    EXPECT_NEAR(points.tension()[3] / start.tension()[3],
                model.r0 / r * (1 - 2 * model.mu0_fP / model.mu1_fP / r), 1e-10);
  }
}

TEST(Sarcomeres, StayProbableAndIndependentUnderWildInputs) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> unit(0, 1);
  constexpr int n = 19;
  for (const Rdq20 &model : {Rdq20::human(), Rdq20::ventricular(), Rdq20::atrial(), Rdq20{.gamma = 2, .Q = 9},
                             Rdq20{.mu = 1, .gamma = 1, .Q = 0.1, .k_basic = 1000}}) {
    Column calcium(n), stretch(n, 1), rate(n);
    Sarcomeres points(model, 0.1, stretch);
    std::array<double, Sarcomeres::state_size> state;
    for (int step = 0; step < 500; ++step) {
      for (int i = 0; i < n && step % 25 == 0; ++i) {
        calcium[i] = std::pow(10, 6 * unit(random) - 3) - 0.01;
        stretch[i] = 0.4 + 2 * unit(random); // Far past the zero of the published Kd.
        rate[i] = 40 * unit(random) - 20;
      }
      const int chosen = step % n;
      Fibre twin(model);
      points.get_state(chosen, state);
      twin.point.set_state(0, state);
      const double dt = 4e-3 * unit(random);
      points.advance(dt, calcium, stretch, rate);
      twin.advance(dt, calcium[chosen], stretch[chosen], rate[chosen]);
      ASSERT_EQ(twin.point.tension()[0], points.tension()[chosen]);

      double total = 0;
      for (int i = 0; i < 12; ++i) {
        ASSERT_GE(state[i], 0);
        total += i / 4 == 1 ? 2 * state[i] : state[i];
      }
      ASSERT_NEAR(total, 1, 1e-11);
    }
  }
}

TEST(Sarcomeres, DoNotHideNaN) {
  for (const auto &input : {std::array<double, 3>{NAN, 1, 0}, {0.1, NAN, 0}, {0.1, 1, NAN}}) {
    Fibre fibre;
    fibre.advance(1e-3, input[0], input[1], input[2]);
    EXPECT_TRUE(std::isnan(fibre.tension()));
  }
}

} // namespace
} // namespace heart_em
