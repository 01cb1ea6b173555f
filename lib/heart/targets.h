#pragma once

#include "heart/biomarkers.h"
#include "heart/case.h"

namespace heart_em {

/// What a clinic has measured: the content of a file for --calibrate.
struct Targets {
  struct Measurement {
    const char *key, *unit;
    Range range;
    const char *group, *biomarker;
    const char *description;
    std::optional<double> value;

    double in(const Biomarkers &beat) const { return beat.at(group).at(biomarker); }
  };

  std::optional<double> heart_rate;
  std::vector<Measurement> measurements;
  double tolerance = 0.05;
  int max_beats = 10;

  Targets();
  void declare(Section &section);
  /// The measurements that have a value.
  std::vector<Measurement> given() const;
};

} // namespace heart_em
