#pragma once

#include "base/section.h"

namespace heart_em {

/// A pressure or a stress over time: a constant, a formula or a column of a table.
struct TimeCourse {
  std::optional<double> value;
  std::string formula;
  std::filesystem::path table;
  std::string column;
  std::string unit;

  void declare(Section &section);

  /// Pascals as a function of seconds, from 0 to `end`. Faults are those of the setting `key`.
  std::function<double(double)> function(const std::string &key, double end) const;
};

} // namespace heart_em
