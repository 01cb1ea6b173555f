#pragma once

#include "heart/run.h"
#include "heart/targets.h"

namespace heart_em {

/// Fits the settings of a case to targets, one 3D run after the other.
class Fit {
public:
  /// A quantity that the fit scales, with its bounds as factors on the original case.
  struct Knob {
    std::string name;
    double least, greatest;
    std::function<void(Case &, double factor)> turn;
    int chamber = -1; ///< The 3D chamber whose strength it is.
    double factor = 1;
  };

  /// How fast the ventricles activated with a factor on their conduction speed.
  struct Pace {
    double factor = 0, share_of_target = 0;
  };

  Fit(const Targets &targets, const Outcome &first);

  /// Whether slower conduction has left tissue at rest, whose activation then seems short.
  bool is_blocked(const Outcome &outcome) const;
  /// The same case, started where its run ended.
  Case continued(Case tried, const Outcome &outcome) const;
  /// The case to try next: the emulator's best answer, started on its predicted limit cycle.
  Case improved(const Case &tried, const Outcome &outcome);
  const std::vector<Knob> &knobs() const { return knobs_; }

private:
  std::vector<double> relaxed(std::vector<double> changes);

  std::vector<Targets::Measurement> haemodynamic_;
  std::optional<Targets::Measurement> qrs_;
  std::array<bool, 4> external_;
  double first_activated_percent_;
  std::vector<Knob> knobs_; ///< That of conduction, if it is fitted, comes last.
  std::vector<Pace> paces_;
  std::vector<double> last_proposal_;
  double relaxation_ = 1;
};

} // namespace heart_em
