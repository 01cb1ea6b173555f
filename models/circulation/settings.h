#pragma once

#include "base/section.h"

#include <array>

// The circulation's units are s, mL and mmHg throughout.
namespace heart_em {

/// A number for each chamber, valve or vessel, in the order of their names below.
using Four = std::array<double, 4>;

namespace circulation {

// Blood leaves chamber i through valve i.
enum ChamberIndex { LA, LV, RA, RV };
enum ValveIndex { MV, AV, TV, PV };
enum VesselIndex { AR_SYS, VEN_SYS, AR_PUL, VEN_PUL };
inline constexpr std::array chamber_names{"LA", "LV", "RA", "RV"};
inline constexpr std::array valve_names{"MV", "AV", "TV", "PV"};
inline constexpr std::array vessel_names{"AR_SYS", "VEN_SYS", "AR_PUL", "VEN_PUL"};

/// A chamber without a mesh: p = elastance(t) (V - unstressed_volume).
struct ElastanceChamber {
  double active_elastance, passive_elastance, unstressed_volume;
  double onset, contraction_time, relaxation_time;
  double initial_volume;

  void declare(Section &section);
  double elastance(double time, double period) const;
};

struct Valve {
  double open_resistance = 0.0075, closed_resistance = 75006.2;

  void declare(Section &section);
};

/// A compliance, drained through a resistance and an inertance.
struct Vessel {
  double resistance, compliance, inertance;
  double initial_pressure, initial_flow = 0;

  void declare(Section &section);
};

} // namespace circulation

/// The closed loop and its initial state, which fixes the blood volume and so selects the limit cycle.
/// The defaults are ours, for an adult at 75 beats a minute whose ventricles start 0.16 s after the atria.
struct CirculationSettings {
  std::array<circulation::ElastanceChamber, 4> chambers{{{0.15, 0.12, 4, 0.02, 0.1, 0.1, 75},
                                                         {2.75, 0.07, 15, 0.16, 0.28, 0.14, 130},
                                                         {0.10, 0.07, 4, 0, 0.1, 0.1, 75},
                                                         {0.45, 0.04, 15, 0.16, 0.28, 0.14, 140}}};
  std::array<circulation::Valve, 4> valves;
  std::array<circulation::Vessel, 4> vessels{{{0.48, 1.5, 2.7e-3, 83.9},
                                              {0.26, 60, 5e-4, 35.5},
                                              {0.032116, 10, 5e-4, 14.9},
                                              {0.035684, 16, 5e-4, 13.58}}};
  double aortic_impedance = 0.048; ///< R_up

  void declare(Section &section);
};

} // namespace heart_em
