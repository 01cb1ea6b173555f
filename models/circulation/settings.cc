#include "models/circulation/settings.h"

#include "base/error.h"

#include <cmath>
#include <fmt/format.h>
#include <numbers>

namespace heart_em {
namespace circulation {

void ElastanceChamber::declare(Section &section) {
  section.add("active_elastance", active_elastance, "mmHg/mL", non_negative, "What full contraction adds.");
  section.add("passive_elastance", passive_elastance, "mmHg/mL", positive, "Elastance at rest.");
  section.add("unstressed_volume", unstressed_volume, "mL", non_negative, "Volume at zero pressure.");
  section.add("onset", onset, "s", non_negative, "Start of contraction, from the start of a beat.");
  section.add("contraction_time", contraction_time, "s", positive, "From the onset to peak elastance.");
  section.add("relaxation_time", relaxation_time, "s", positive, "From the peak back to rest.");
  section.add("initial_volume", initial_volume, "mL", positive,
              "Volume at the start. A 3D chamber has its own, and the systemic veins take the difference.");
}

double ElastanceChamber::elastance(double time, double period) const {
  const double since_onset = time - onset - period * std::floor((time - onset) / period);
  // From 0 at the onset, through 1 at the peak, to 2 at rest.
  const double phase = since_onset < contraction_time
                           ? since_onset / contraction_time
                           : std::min(2.0, 1 + (since_onset - contraction_time) / relaxation_time);
  return passive_elastance + active_elastance * (1 - std::cos(std::numbers::pi * phase)) / 2;
}

void Valve::declare(Section &section) {
  section.add("open_resistance", open_resistance, "mmHg s/mL", positive,
              "Resistance to forward flow. Raise it for a stenosis.");
  section.add("closed_resistance", closed_resistance, "mmHg s/mL", positive,
              "Resistance to backward flow. Lower it for a leak.");
  section.add_check([this] {
    if (closed_resistance < open_resistance)
      throw setting_error("closed_resistance",
                          fmt::format("is below the open resistance, which turns the valve round. Give at "
                                      "least {} mmHg s/mL.",
                                      open_resistance));
  });
}

void Vessel::declare(Section &section) {
  section.add("resistance", resistance, "mmHg s/mL", positive, "Resistance to the flow out of it.");
  section.add("compliance", compliance, "mL/mmHg", positive, "Volume stored per pressure.");
  section.add("inertance", inertance, "mmHg s^2/mL", positive, "Inertia of the flow out of it.");
  section.add("initial_pressure", initial_pressure, "mmHg", non_negative, "Pressure at the start.");
  section.add("initial_flow", initial_flow, "mL/s", any_value, "Flow out of it at the start.");
}

} // namespace circulation

void CirculationSettings::declare(Section &section) {
  using namespace circulation;
  constexpr std::array chamber_titles{"Left atrium", "Left ventricle", "Right atrium", "Right ventricle"};
  constexpr std::array valve_titles{"Mitral valve.", "Aortic valve.", "Tricuspid valve.", "Pulmonary valve."};
  constexpr std::array vessel_titles{"Systemic arteries.", "Systemic capillaries and veins.",
                                     "Pulmonary arteries.", "Pulmonary capillaries and veins."};
  for (int i = 0; i < 4; ++i)
    section.add_section(
        chamber_names[i], chambers[i],
        fmt::format("{}: the elastance that stands in where the mesh lacks it.", chamber_titles[i]));
  for (int i = 0; i < 4; ++i)
    section.add_section(valve_names[i], valves[i], valve_titles[i]);
  for (int i = 0; i < 4; ++i)
    section.add_section(vessel_names[i], vessels[i], vessel_titles[i]);
  section.add("aortic_impedance", aortic_impedance, "mmHg s/mL", non_negative,
              "Resistance between the aortic valve and the systemic arteries.");
}

} // namespace heart_em
