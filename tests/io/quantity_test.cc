#include "base/quantity.h"
#include "tests/support/support.h"

#include <bit>
#include <cmath>
#include <gmock/gmock.h>
#include <numbers>
#include <random>

namespace heart_em {
namespace {

TEST(Quantity, PowersOfTenConvertWithoutRounding) {
  const std::tuple<const char *, const char *, double> cases[] = {{"0.8s", "s", 0.8},
                                                                  {" 800\u00a0ms ", "s", 0.8},
                                                                  {"0.05 ms", "s", 5e-5},
                                                                  {"0.2 kPa/mm", "Pa/m", 2e5},
                                                                  {"1e-4 m^2/s", "mm^2/ms", 0.1},
                                                                  {"+1E+2 µm", "m", 1e-4},
                                                                  {"3 \u03bcm", "um", 3},
                                                                  {"0.3 uM", "mol/m^3", 3e-4},
                                                                  {"2 mS/cm", "S/m", 0.2},
                                                                  {"1 uF/cm²", "F/m^2", 0.01},
                                                                  {"35 mV/ms", "V/s", 35},
                                                                  {"35 %", "", 0.35},
                                                                  {"4 1/ms", "1/s", 4000},
                                                                  {"4/ms", "Hz", 4000},
                                                                  {"\u22124 ms⁻¹", "1/s", -4000},
                                                                  {"5 kJ/(mol K)", "J/mol/K", 5000},
                                                                  {"1 kPa*s", "Pa·s", 1000},
                                                                  {"1.06 g/cm3", "kg/m^3", 1060},
                                                                  {"120 ml", "m^3", 1.2e-4},
                                                                  {"0.15 nS/pF", "1/s", 150},
                                                                  {".5", "", 0.5}};
  for (const auto &[text, unit, value] : cases)
    EXPECT_EQ(parse_quantity(text, unit), value) << text;
}

TEST(Quantity, OtherUnitsConvertByTheirDefinitions) {
  EXPECT_DOUBLE_EQ(parse_quantity("0.0075 mmHg s/mL", "Pa s/m^3"), 0.0075 * 13595.1 * 9.80665 * 1e-3 * 1e6);
  EXPECT_DOUBLE_EQ(parse_quantity("-60 deg", "rad"), -std::numbers::pi / 3);
  EXPECT_DOUBLE_EQ(parse_quantity("90°", "rad"), std::numbers::pi / 2);
  EXPECT_DOUBLE_EQ(parse_quantity("6 L/min", "mL/s"), 100);
  EXPECT_DOUBLE_EQ(parse_quantity("75 bpm", "1/s"), 1.25);
}

TEST(Quantity, AnyDoubleSurvivesItsText) {
  std::mt19937_64 random(1);
  for (int i = 0; i < 2000; ++i)
    if (const auto value = std::bit_cast<double>(random()); std::isnormal(value)) {
      ASSERT_EQ(parse_quantity(format_quantity(value, "mmHg s/mL"), "mmHg s/mL"), value);
    }
}

TEST(Quantity, NamesEachMistake) {
  const std::tuple<const char *, const char *, const char *> cases[] = {
      {"0.8", "s", "has no unit; expected a time, as in \"0.8 s\""},
      {"60", "rad", "has no unit; expected an angle"},
      {"35", "%", "has no unit"},
      {"0.2 kPa", "Pa/m", "is a pressure; expected a pressure per length, as in \"0.2 Pa/m\""},
      {"2 s", "", "is a time; expected a pure number"},
      {"0,8 s", "s", "has a comma"},
      {"nan s", "s", "not a finite number"},
      {"1e999 s", "s", "not a finite number"},
      {"1e308 km", "m", "not a finite number"},
      {"", "s", "does not start with a number"},
      {"--1 s", "s", "does not start with a number"},
      {"1 000 ms", "s", "unknown unit"},
      {"2 1 ms", "s", "unknown unit"},
      {"0.8. s", "s", "unknown unit"},
      {"1 sec", "s", "unknown unit \"sec\""},
      {"1 m/(s", "m/s", "unknown unit"},
      {"1 m^", "m", "unknown unit"}};
  for (const auto &item : cases)
    EXPECT_THAT(test::error_text(ExitCode::bad_input, [&] { parse_quantity(get<0>(item), get<1>(item)); }),
                testing::HasSubstr(get<2>(item)));
}

} // namespace
} // namespace heart_em
