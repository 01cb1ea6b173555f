#pragma once

#include "base/geometry.h"

#include <array>
#include <string>

// The electrodes and leads of the standard ECG.
namespace heart_em::ecg {

/// The right leg's electrode only grounds the amplifier.
constexpr std::array electrode_names{"RA", "LA", "LL", "V1", "V2", "V3", "V4", "V5", "V6"};
constexpr std::array lead_names{"I", "II", "III", "aVR", "aVL", "aVF", "V1", "V2", "V3", "V4", "V5", "V6"};

/// Positions in the order of `electrode_names` [m].
using Electrodes = std::array<Vec3, electrode_names.size()>;
/// The potential of each electrode after the first, against the first [mV].
using Voltages = std::array<double, electrode_names.size() - 1>;
/// In the order of `lead_names` [mV].
using Leads = std::array<double, lead_names.size()>;

/// Einthoven's and Goldberger's leads, and the chest leads against Wilson's central terminal.
Leads leads_of(const Voltages &voltages);

/// The name of a lead in traces.csv.
std::string column_of(const std::string &lead);

} // namespace heart_em::ecg
