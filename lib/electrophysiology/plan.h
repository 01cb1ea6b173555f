#pragma once

#include "electrophysiology/sample.h"
#include "electrophysiology/settings.h"
#include "electrophysiology/setup.h"

namespace heart_em {

/// The part of a domain that has one set of conductivities.
struct Conductor {
  std::string key;              ///< Of its settings.
  std::optional<Vec3> velocity; ///< Still to be fitted [m/s].
  Vec3 diffusivity;             ///< [m^2/s]
};

/// A conduction domain on the whole mesh, with the numbers that points and cells have there.
struct DomainPlan {
  std::string name;
  std::vector<Region> regions;
  std::vector<Index> cells;
  std::vector<bool> has_cell;
  double spacing = 0; ///< See `point_spacing`.

  std::vector<MyocyteKind> kinds; ///< Without their initial states.
  std::vector<int> kind_of_point;
  std::vector<Conductor> conductors;
  std::vector<std::uint8_t> conductor_of_cell;
  WaveSample sample; ///< Empty unless a velocity is to be fitted.

  std::vector<PlacedStimulus> stimuli;
  std::vector<ProbeTerm> probe_terms;
};

/// The settings laid out on an anatomy: all of the set-up that is quick and can find fault with the input.
struct ConductionPlan {
  std::vector<DomainPlan> domains;
  std::vector<std::string> warnings;
};

ConductionPlan make_plan(const ElectrophysiologySettings &settings, double period, const Anatomy &anatomy,
                         const Microstructure &microstructure);

/// The two last steps of `make_plan`.
void place_stimuli(const ElectrophysiologySettings &settings, double period, const Anatomy &anatomy,
                   const Incidence &cells_of, ConductionPlan &plan);
void place_probes(const std::map<std::string, Vec3> &probes, const Mesh &mesh, ConductionPlan &plan);

} // namespace heart_em
