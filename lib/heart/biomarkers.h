#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

namespace heart_em {

/// Values by group and name, as in ["LV"]["EF_percent"]. docs/outputs.md defines each.
using Biomarkers = std::map<std::string, std::map<std::string, double>>;

/// The traces of one beat, both ends included, by the name of the column.
using BeatTraces = std::map<std::string, std::vector<double>>;

/// Those biomarkers for which the beat has the columns and the events.
Biomarkers biomarkers_of(const BeatTraces &beat);

} // namespace heart_em
