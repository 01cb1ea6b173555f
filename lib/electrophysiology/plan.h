#pragma once

#include "electrophysiology/sample.h"
#include "electrophysiology/setup.h"
#include "electrophysiology/zones.h"

namespace heart_em {

/// One set of conductivities.
struct Conductor {
  std::string key;              ///< Of its settings.
  std::optional<Vec3> velocity; ///< Still to be fitted [m/s].
  Vec3 diffusivity;             ///< [m^2/s]
};

/// Cells that conduct alike.
struct Patch {
  int conductor = 0;
  int wall = 0;      ///< The conductor that they would have outside the fast layer.
  double factor = 1; ///< On the conductivities.
};

/// A conduction domain on the whole mesh, with the numbers that points and cells have there.
struct DomainPlan {
  std::string name;
  std::vector<Region> regions;
  std::vector<Index> cells;
  std::vector<bool> has_cell;
  double spacing = 0; ///< See `point_spacing`.

  std::vector<MyocyteKind> kinds; ///< Without their initial states. The first is the tissue's own.
  std::vector<int> kind_of_point;
  std::vector<Conductor> conductors; ///< The first is the tissue's own.
  std::vector<Patch> patches;
  std::vector<int> patch_of_cell;
  WaveSample sample; ///< Empty unless a velocity is to be fitted.

  std::vector<PlacedStimulus> stimuli;
  std::vector<ProbeTerm> probe_terms;

  /// These two need the velocities fitted.
  Vec3 diffusivity(Index cell) const;
  /// The strength of a cell's sources in the ECG, against those of the tissue outside all zones.
  double source_share(Index cell) const;
};

/// What a zone holds of the myocardium.
struct ZoneReach {
  bool has_point = false, has_cell = false, has_fast_cell = false;
};

/// The settings laid out on an anatomy: all of the set-up that is quick and can find fault with the input.
struct ConductionPlan {
  std::vector<DomainPlan> domains;
  std::vector<ZoneReach> zone_reach;
  ecg::Electrodes electrodes;
  std::vector<std::string> warnings;
};

ConductionPlan make_plan(const ElectrophysiologySettings &settings, double period, const Anatomy &anatomy,
                         const Microstructure &microstructure, const TissueZones &zones);

/// What a plan is made from.
struct Layout {
  const ElectrophysiologySettings &settings;
  const Anatomy &anatomy;
  const Microstructure &microstructure;
  const TissueZones &zones;
  Incidence cells_of;
};

/// The steps of `make_plan`.
void assign_kinds(const std::string &key, const TissueSettings &tissue, const Layout &layout,
                  DomainPlan &domain, std::vector<ZoneReach> &reach);
void assign_conductors(const std::string &key, const ConductionSettings &wall, const FastLayerSettings &layer,
                       const Layout &layout, DomainPlan &domain, ConductionPlan &plan);
void place_stimuli(const ElectrophysiologySettings &settings, double period, const Anatomy &anatomy,
                   const Incidence &cells_of, ConductionPlan &plan);
void place_probes(const std::map<std::string, Vec3> &probes, const Mesh &mesh, ConductionPlan &plan);

} // namespace heart_em
