#pragma once

/// Units as SI factors: `3 * units::mm` is in metres, and `length / units::mm` in millimetres.
namespace heart_em::units {

constexpr double mm = 1e-3;
constexpr double um = 1e-6;
constexpr double ms = 1e-3;
constexpr double mL = 1e-6;
constexpr double kPa = 1e3;
constexpr double MPa = 1e6;
constexpr double mmHg = 133.322387415;

} // namespace heart_em::units
