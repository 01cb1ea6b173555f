#pragma once

#include "base/section.h"
#include "base/units.h"
#include "ecg/settings.h"

namespace heart_em {

/// How fast a tissue conducts along fibre, sheet and normal. With neither member, it has its default speeds.
struct ConductionSettings {
  std::optional<Vec3> velocity;     ///< [m/s]
  std::optional<Vec3> conductivity; ///< [S/m]
  /// Transversely isotropic, since tetrahedra of 1.4 mm cannot carry a wave much slower than half the
  /// fastest.
  Vec3 default_velocity{0.6, 0.4, 0.4};

  void declare(Section &section);
  /// The same keys, for a tissue that has speeds without them.
  void declare_change(Section &section);
  bool is_given() const { return velocity || conductivity; }

private:
  void declare_with(Section &section, const std::string &otherwise);
};

/// The cells from some depth of the wall outwards.
struct CellLayerSettings {
  double from = 0; ///< Transmural coordinate.
  std::string cell = "ttp06_epi";
  std::map<std::string, double> constants;

  void declare(Section &section);
};

/// Factors on one constant of the cells. Each pair is interpolated geometrically, and the two multiply.
struct GradientSettings {
  double endocardium = 1, epicardium = 1;
  double apex = 1, base = 1;
  int levels = 5;

  void declare(Section &section);
};

struct TissueSettings {
  std::string cell = "ttp06_epi";
  std::map<std::string, double> constants;
  std::vector<CellLayerSettings> layers;
  std::map<std::string, GradientSettings> gradients;
  ConductionSettings conduction;

  void declare(Section &section);
};

struct AtrialSettings : TissueSettings {
  AtrialSettings() : TissueSettings{.cell = "crn", .conduction = {.default_velocity = {1.2, 0.6, 0.6}}} {}
};

/// Stands in for the Purkinje network.
struct FastLayerSettings {
  double thickness = 1 * units::mm;
  ConductionSettings conduction{.default_velocity = {1.8, 1.8, 1.8}};

  void declare(Section &section);
};

struct VentricularSettings : TissueSettings {
  FastLayerSettings fast_layer;

  VentricularSettings() : TissueSettings{.cell = "ttp06_endo"} {}
  void declare(Section &section);
};

struct BoxSettings {
  Vec3 from;
  Vec3 to;

  void declare(Section &section);
};

struct StimulusSettings {
  std::string landmark;
  std::optional<Vec3> centre;
  std::optional<BoxSettings> box;
  std::optional<double> radius;
  double onset = 0;
  double duration = 3 * units::ms;
  double amplitude = 50; ///< [V/s], which is mV/ms and pA/pF.
  bool repeat = true;

  void declare(Section &section);
};

enum class SinusRhythm { unless_stimuli, always, never };
enum class InitialCells { limit_cycle, published };
enum class MonodomainMethod { fast, plain };

/// The section `electrophysiology`.
struct ElectrophysiologySettings {
  double step = 0.05 * units::ms;
  int quiet_stride = 5;
  std::optional<VentricularSettings> ventricles;
  std::optional<AtrialSettings> atria;
  std::optional<TissueSettings> tissue;
  double surface_to_volume = 1.4e5; ///< chi [1/m]
  double capacitance = 0.01;        ///< C_m [F/m^2]
  InitialCells initial_state = InitialCells::limit_cycle;
  SinusRhythm sinus_rhythm = SinusRhythm::unless_stimuli;
  std::optional<double> av_delay;
  std::vector<std::string> blocked_sites;
  std::vector<StimulusSettings> stimuli;
  std::map<std::string, Vec3> probes;
  std::optional<EcgSettings> ecg;
  double activation_threshold = -20; ///< [mV]. On a coarse mesh, some atrial upstrokes stay below 0.
  double mass_lumping = 0;
  MonodomainMethod method = MonodomainMethod::fast;
  double tolerance = 1e-3; ///< [mV]

  void declare(Section &section);
};

} // namespace heart_em
