#include "proposal/circulation_text.h"

#include "anatomy/heart_parts.h"
#include "models/circulation/settings.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

using namespace circulation;

/// As fitted to the built-in shapes, near their limit cycles.
CirculationSettings fitted_circulation(bool has_four_chambers) {
  CirculationSettings fitted;
  const auto set = [&](VesselIndex i, double resistance, double compliance, double pressure, double flow) {
    fitted.vessels[i] = {resistance, compliance, fitted.vessels[i].inertance, pressure, flow};
  };
  fitted.aortic_impedance = 0.04;
  if (has_four_chambers) {
    set(AR_SYS, 1.13, 1.3, 91, 75);
    set(VEN_SYS, 0.03, 60, 6.4, 85);
    set(AR_PUL, 0.07, 3.5, 11, 43);
    set(VEN_PUL, 0.02, 16, 8, 130);
    for (int i = 0; const double volume : {64, 106, 72, 122})
      fitted.chambers[i++].initial_volume = volume;
    return fitted;
  }
  set(AR_SYS, 0.95, 1.4, 85, 80);
  set(VEN_SYS, 0.04, 60, 6.8, 85);
  set(AR_PUL, 0.07, 3.5, 11, 0);
  set(VEN_PUL, 0.02, 16, 9, 0);
  fitted.chambers[LA].onset = 0.07;
  fitted.chambers[RA].onset = 0.06;
  fitted.chambers[LA].contraction_time = fitted.chambers[RA].contraction_time = 0.12;
  return fitted;
}

} // namespace

std::string circulation_text(const std::map<Region, CavityMeasures> &cavities, double scale) {
  const auto is_3d = [&](Region chamber) { return cavities.contains(chamber); };
  const CirculationSettings fitted = fitted_circulation(std::ranges::all_of(four_chambers, is_3d));
  std::string text =
      fmt::format("# Guess: a resting adult's circulation, with volumes and flows {:.3g} times the built-in "
                  "heart's at the same\n"
                  "# pressures. heart_em --calibrate fits it to measured pressures and volumes.\n"
                  "circulation:\n",
                  scale);
  for (int i = 0; i < 4; ++i) {
    const ElastanceChamber &chamber = fitted.chambers[i];
    const Region region = four_chambers[i];
    // What a 3D chamber holds beyond this would come out of the veins.
    const double own_scale = is_3d(region) ? cavities.at(region).volume / built_in(region).volume : scale;
    text += fmt::format("  {}: {{initial_volume: {:.3g} mL", chamber_names[i],
                        own_scale * chamber.initial_volume);
    if (!is_3d(region))
      text += fmt::format(", unstressed_volume: {:.3g} mL, onset: {:g} s, contraction_time: {:g} s,\n"
                          "       active_elastance: {:.3g} mmHg/mL, passive_elastance: {:.3g} mmHg/mL",
                          scale * chamber.unstressed_volume, chamber.onset, chamber.contraction_time,
                          chamber.active_elastance / scale, chamber.passive_elastance / scale);
    text += "}\n";
  }
  for (int i = 0; i < 4; ++i)
    text += fmt::format("  {}: {{open_resistance: {:.3g} mmHg s/mL, closed_resistance: {:.3g} mmHg s/mL}}\n",
                        valve_names[i], fitted.valves[i].open_resistance / scale,
                        fitted.valves[i].closed_resistance / scale);
  for (int i = 0; i < 4; ++i) {
    const Vessel &vessel = fitted.vessels[i];
    text += fmt::format(
        "  {}: {{resistance: {:.3g} mmHg s/mL, compliance: {:.3g} mL/mmHg, inertance: {:.3g} mmHg s^2/mL,\n"
        "       initial_pressure: {:g} mmHg, initial_flow: {:.3g} mL/s}}\n",
        vessel_names[i], vessel.resistance / scale, vessel.compliance * scale, vessel.inertance / scale,
        vessel.initial_pressure, vessel.initial_flow * scale);
  }
  return text + fmt::format("  aortic_impedance: {:.3g} mmHg s/mL\n", fitted.aortic_impedance / scale);
}

} // namespace heart_em
