#include "ecg/waves.h"

#include <gtest/gtest.h>
#include <numbers>
#include <random>

namespace heart_em::test {
namespace {

/// A dipole in the frontal plane that rises and falls along straight lines. Times are in ms.
struct Triangle {
  double onset, duration, height, degrees;
};

std::map<std::string, double> measure(const std::vector<Triangle> &waves, int period = 800,
                                      double baseline = 0) {
  constexpr double degree = std::numbers::pi / 180;
  std::vector<ecg::Leads> samples;
  for (int t = 0; t <= period; ++t) {
    ecg::Voltages voltages{baseline};
    for (const auto &[onset, duration, height, degrees] : waves) {
      const double size = height * std::max(0.0, 1 - std::abs(2 * (t - onset) / duration - 1));
      voltages[0] += size * std::cos(degrees * degree);
      voltages[1] += size * std::cos((degrees - 60) * degree);
    }
    samples.push_back(ecg::leads_of(voltages));
  }
  return ecg::measure_waves(samples, 1e-3);
}

TEST(Waves, TheIntervalsOfKnownWavesAreFound) {
  std::mt19937 random(3);
  const auto between = [&](int low, int high) {
    return low + static_cast<double>(random() % (high - low + 1));
  };
  for (int trial = 0; trial < 30; ++trial) {
    const Triangle p{between(0, 30), between(70, 110), 0.1, between(0, 75)};
    const Triangle qrs{between(165, 220), between(60, 170), between(1, 3), between(-170, 170)};
    const Triangle t{qrs.onset + between(210, 300), between(120, 200), 0.3, between(-170, 170)};
    const auto found = measure({p, qrs, t}, 800, 0.2 * (trial % 3 - 1));
    const double qt = t.onset + t.duration - qrs.onset;
    for (const auto &[name, value] : std::map<std::string, double>{{"P_duration_ms", p.duration},
                                                                   {"P_axis_deg", p.degrees},
                                                                   {"PR_ms", qrs.onset - p.onset},
                                                                   {"QRS_onset_ms", qrs.onset},
                                                                   {"QRS_duration_ms", qrs.duration},
                                                                   {"QRS_axis_deg", qrs.degrees},
                                                                   {"QT_ms", qt},
                                                                   {"QTc_ms", qt / std::cbrt(0.8)},
                                                                   {"T_peak_to_end_ms", t.duration / 2},
                                                                   {"T_axis_deg", t.degrees}})
      EXPECT_NEAR(found.at(name), value, 0.51) << name << " in trial " << trial;
  }
}

TEST(Waves, ANotchDoesNotEndTheQrsComplex) {
  EXPECT_NEAR(measure({{160, 50, 1, 0}, {220, 70, 1, 30}}).at("QRS_duration_ms"), 130, 0.5);
}

TEST(Waves, ATWaveOfTwoPhasesEndsWithItsSecond) {
  EXPECT_NEAR(measure({{160, 130, 1, 0}, {400, 140, 0.4, 180}, {540, 60, 0.1, 0}}).at("QT_ms"), 440, 0.5);
}

TEST(Waves, WhatIsAbsentOrCutOffIsLeftOut) {
  EXPECT_TRUE(measure({}).empty());
  EXPECT_TRUE(measure({{160, 90, 1, 45}}, 200).empty());
  const auto alone = measure({{160, 90, 1, 45}});
  EXPECT_TRUE(alone.contains("QRS_duration_ms"));
  EXPECT_FALSE(alone.contains("P_duration_ms") || alone.contains("QT_ms"));
  for (const int period : {450, 540})
    EXPECT_FALSE(measure({{160, 90, 1, 45}, {400, 160, 0.3, 45}}, period).contains("QT_ms")) << period;
}

} // namespace
} // namespace heart_em::test
