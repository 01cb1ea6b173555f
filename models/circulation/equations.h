#pragma once

#include "models/circulation/settings.h"

// The loop LA, LV, AR_SYS, VEN_SYS, RA, RV, AR_PUL, VEN_PUL, apart from any time scheme or valve law.
namespace heart_em {

/// All that changes in time, as plain data.
struct CirculationState {
  double time = 0;
  Four volume{}, pressure{};             ///< Of the chambers.
  Four valve_flow{};                     ///< Forward is positive.
  Four vessel_pressure{}, vessel_flow{}; ///< The flow is that out of the vessel.
};

namespace circulation {

/// The pressure before each valve, less that behind it and the aortic impedance.
Four valve_drops(const CirculationState &state);

/// The time derivatives of the members of the same names.
Four volume_rates(const CirculationState &state);
Four vessel_pressure_rates(const CirculationSettings &settings, const CirculationState &state);
Four vessel_flow_rates(const CirculationSettings &settings, const CirculationState &state);

} // namespace circulation
} // namespace heart_em
