#pragma once

#include "base/section.h"

#include <span>

namespace heart_em {

/// Minimises the sum of squares of a few residuals of a few unknowns of order one, within bounds and starting
/// from zero, by the method of Levenberg and Marquardt. Serial.
std::vector<double>
least_squares(const std::function<std::vector<double>(std::span<const double>)> &residuals,
              std::span<const Range> bounds);

} // namespace heart_em
