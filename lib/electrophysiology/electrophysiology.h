#pragma once

#include "base/cache.h"
#include "electrophysiology/domain.h"
#include "electrophysiology/zones.h"
#include "parallel/communicator.h"

#include <memory>

namespace heart_em {

/// The electrical activity of the myocardium. Errors are thrown on all ranks, and the keys of setting errors
/// start with "electrophysiology.", or with that of a zone.
class Electrophysiology {
public:
  struct Probe {
    std::string name;
    double potential = 0;       ///< [mV]
    double activation_time = 0; ///< As ConductionDomain::activation_time.
  };

  /// Throws what the constructor would about these settings, and returns its warnings about them. It is
  /// quick, and not collective.
  static std::vector<std::string> check(const ElectrophysiologySettings &settings, double period,
                                        const Anatomy &anatomy, const Microstructure &microstructure,
                                        const TissueZones &zones = {});

  /// Only the root needs `anatomy`, `microstructure` and `zones`, and nothing refers to them afterwards.
  /// Collective.
  Electrophysiology(const Communicator &ranks, const ElectrophysiologySettings &settings, double period,
                    const Anatomy *anatomy, const Microstructure *microstructure, const Cache &cache,
                    const TissueZones &zones = {});
  ~Electrophysiology();

  /// Collective.
  void advance(int n_steps);
  /// [s]
  double time() const;

  /// Those of the atria, the ventricles and plain tissue that the mesh has, in this order.
  const std::vector<ConductionDomain *> &domains() const;
  /// In the order of their names. Collective.
  std::vector<Probe> probes() const;
  /// The present leads, if the settings ask for an ECG. Collective.
  ecg::Leads leads() const;

  /// Lines for the log about the set-up, such as the fitted conductivities. The same on all ranks.
  const std::vector<std::string> &notes() const;
  /// What the user should hear of since the last call. The same on all ranks.
  std::vector<std::string> take_warnings();

  /// The whole state on the root, and nothing elsewhere. Collective.
  ElectrophysiologyState state() const;
  /// Continues from the root's `state`: to the bit on the same ranks. One of another mesh or cell model is
  /// an input error. Collective.
  void restore(const ElectrophysiologyState &state);

private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

} // namespace heart_em
