#pragma once

#include "ecg/leads.h"

#include <map>
#include <span>

namespace heart_em::ecg {

/// The intervals and axes of one beat, by the names of docs/ecg.md. The samples are `step` seconds apart and
/// span a whole period. What the signal does not show, or the beat's ends cut off, is left out.
std::map<std::string, double> measure_waves(std::span<const Leads> samples, double step);

} // namespace heart_em::ecg
