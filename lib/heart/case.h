#pragma once

#include "anatomy/fibre_settings.h"
#include "base/error.h"
#include "electrophysiology/settings.h"
#include "heart/mesh_settings.h"
#include "heart/time_course.h"
#include "heart/zone_settings.h"
#include "mechanics/settings.h"
#include "models/activation/rdq20.h"
#include "models/circulation/settings.h"
#include "transfer/deformation_transfer.h"

// All that a parameter file says. The optional sections decide what runs.
namespace heart_em {

struct TimeSettings {
  static constexpr double shortest_period = 0.1;

  double period = 0.8;
  std::optional<int> beats;
  std::optional<double> end;
  double step = 1 * units::ms;
  bool accelerate = false;
  std::optional<double> periodic_within;

  void declare(Section &section);
  double duration() const { return end.value_or(beats.value_or(1) * period); }
  /// The number of steps that reach or pass a time.
  long steps_to(double time) const { return static_cast<long>(std::ceil(time / step - 1e-6)); }
  long n_steps() const { return steps_to(duration()); }
};

struct RegionActivation {
  Rdq20 model;
  double cross_fibre_share = 0;

  void declare(Section &section);
};

struct ActivationSettings {
  /// By Region, for the myocardium.
  std::array<RegionActivation, 5> regions;

  ActivationSettings();
  void declare(Section &section);
};

struct PrescribedTension : TimeCourse {
  enum class Measure { nominal, second_piola };
  Measure measure = Measure::nominal;

  void declare(Section &section);
};

struct UnloadingSettings {
  std::map<std::string, double> pressures;

  void declare(Section &section);
};

/// The body with its loads.
struct LoadedMechanicsSettings : MechanicsSettings {
  std::map<std::string, TimeCourse> pressures;
  std::optional<PrescribedTension> tension;
  Four initial_pressures{8 * units::mmHg, 7.5 * units::mmHg, 4.5 * units::mmHg, 4 * units::mmHg};
  std::optional<UnloadingSettings> unloading;
  std::map<std::string, Vec3> probes;

  void declare(Section &section);
};

struct TransferSettings {
  InterpolantSettings calcium = InterpolantSettings::fine_to_centroids();
  DeformationTransferSettings deformation;
  InterpolantSettings displacement = InterpolantSettings::coarse_to_fine();

  void declare(Section &section);
};

struct FieldSettings {
  double every = 10 * units::ms;
  std::optional<int> last_beats;

  void declare(Section &section);
};

struct CheckpointSettings {
  std::optional<double> every;
  int keep = 2;

  void declare(Section &section);
};

struct Case {
  std::string title;
  TimeSettings time;
  std::optional<MeshSettings> mesh;
  FibreSettings fibres;
  std::optional<ElectrophysiologySettings> electrophysiology;
  std::optional<ActivationSettings> activation;
  std::optional<LoadedMechanicsSettings> mechanics;
  std::optional<CirculationSettings> circulation;
  std::map<std::string, ZoneSettings> regions;
  TransferSettings transfer;
  std::optional<FieldSettings> fields;
  CheckpointSettings checkpoint;

  void declare(Section &section);
  bool has_two_meshes() const { return electrophysiology && mechanics; }

private:
  void check() const;
};

} // namespace heart_em
