#pragma once

#include "models/circulation/equations.h"

#include <string>
#include <vector>

namespace heart_em {

/// The 3D chambers' volumes as linear functions of their pressures, V_i = volume_i + sum_j compliance_ij p_j.
/// The rows and columns of elastance chambers are not read.
struct ChamberLaw {
  Four volume{};
  std::array<Four, 4> compliance{};
};

/// The closed-loop circulation, in s, mL and mmHg, with chambers in the order LA, LV, RA, RV.
///
/// Valves and chambers are implicit, with the vessels as they were at the start of the step. Alone, a step
/// is `advance(dt, pressures_after(dt))`.
class Circulation {
public:
  /// `external` marks the chambers that a 3D solver supplies. The others are elastances that beat at
  /// `period`. Throws a `setting_error`, with a key inside the settings, if one of those does not fit into
  /// the period.
  Circulation(const CirculationSettings &settings, double period, std::array<bool, 4> external = {});

  /// Starts an external chamber. The systemic veins make up the change of volume, so that the total stays.
  void set_chamber(int chamber, double volume, double pressure);

  /// The pressures at the end of a step at which every chamber holds just the blood that the valves leave
  /// it. Exact, and a matter of a microsecond. They are NaN if there is no solution, which takes a law that
  /// is not finite or has a negative compliance.
  Four pressures_after(double dt, const ChamberLaw &law = {}) const;
  /// The volumes that `advance` would give.
  Four volumes_after(double dt, const Four &pressures) const;
  /// Ends a step at these four pressures. Conserves the total volume to rounding.
  void advance(double dt, const Four &pressures);

  /// The loads on the inner walls of the two great arteries.
  double aortic_pressure() const;
  double pulmonary_pressure() const;
  /// The blood in the chambers, and that which stresses the vessels.
  double total_volume() const;

  /// Columns of traces.csv, without the time.
  static std::vector<std::string> trace_names();
  std::vector<double> trace_values() const;

  const CirculationState &state() const { return state_; }
  void set_state(const CirculationState &state) { state_ = state; }

private:
  /// Bit i is set if valve i is open.
  using OpenValves = unsigned;

  double conductance(int valve, bool open) const;
  /// The present state with these chamber pressures, and the valve flows that they drive.
  CirculationState with_pressures(const Four &pressures) const;
  ChamberLaw with_elastances(const ChamberLaw &law, double time) const;
  Four pressures_with(OpenValves open, double dt, const ChamberLaw &law) const;
  void check_step(double dt) const;

  CirculationSettings settings_;
  double period_;
  std::array<bool, 4> external_;
  CirculationState state_;
};

} // namespace heart_em
