#pragma once

#include "base/geometry.h"

#include <string>
#include <vector>

namespace heart_em {

/// How a domain activated in one beat. Times are from the beat's start [s], and NaN if nothing activated.
struct ActivationSpan {
  double first = 0;
  double last = 0;
  double activated_fraction = 0; ///< Of the points.
};

/// All that a conduction domain remembers, in a form that does not depend on the ranks.
struct DomainState {
  std::string name;
  std::vector<std::string> cell_models;
  std::vector<ActivationSpan> spans;
  std::vector<Index> points;  ///< Their numbers in the original mesh, rising.
  std::vector<double> values; ///< Equally many for each point.

  double quiet_since = 0; ///< [s]
  int stride = 1;

  void members(auto &visit) { visit(name, cell_models, spans, points, values, quiet_since, stride); }
};

struct ElectrophysiologyState {
  double time = 0; ///< [s]
  std::vector<DomainState> domains;

  void members(auto &visit) { visit(time, domains); }
};

} // namespace heart_em
