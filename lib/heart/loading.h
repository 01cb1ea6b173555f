#pragma once

#include "heart/case.h"
#include "mechanics/mechanics.h"
#include "models/circulation/circulation.h"

namespace heart_em {

/// Where the pressures on the body, and any prescribed tension, come from. This is the one place where the
/// circulation's mL and mmHg meet SI.
///
/// The loaded surfaces are the circulation's 3D chambers, then its arteries, then those with a prescribed
/// pressure.
class Loading {
public:
  /// Checks the surfaces that the section `mechanics` names. Serial.
  Loading(const Case &settings, const Anatomy &anatomy);

  const std::vector<LoadedSurface> &surfaces() const { return surfaces_; }
  /// Which of the circulation's chambers are 3D.
  std::array<bool, 4> external_chambers() const;
  std::size_t n_chambers() const { return chambers_.size(); }
  std::size_t first_prescribed() const { return surfaces_.size() - courses_.size(); }

  /// The chambers have their initial pressures.
  std::vector<double> pressures(double time, const Circulation *circulation) const;
  std::vector<double> imaged_pressures(const Circulation *circulation) const;
  void prescribe_tension(double time, const Solid &solid, ActiveTension &active) const;

  void start(Circulation &circulation, const Mechanics &mechanics) const;
  /// The law of the chambers in a step of the circulation. Each call of it leaves the pressures of all four
  /// chambers in `agreed`, for the circulation to end the step with.
  CavityLaw cavity_law(const Circulation &circulation, double dt, Four &agreed) const;

private:
  const LoadedMechanicsSettings &settings_;
  std::vector<LoadedSurface> surfaces_;
  std::vector<int> chambers_;
  std::vector<double (Circulation::*)() const> arteries_;
  std::vector<std::function<double(double)>> courses_;
  std::function<double(double)> tension_;
};

} // namespace heart_em
