#pragma once

#include "heart/zone_effects.h"
#include "mechanics/solid.h"
#include "models/activation/sarcomeres.h"

namespace heart_em {

/// Force generation at the quadrature points of the mechanics. A copy serves to take a step back.
class Contraction {
public:
  /// Each region rests at the mean of its `calcium` [uM].
  Contraction(const ActivationMap &map, const Solid &solid, std::span<const double> calcium);

  /// The steady tension at the resting calcium, linearised about these stretches.
  void resting_tension(std::span<const double> stretches, ActiveTension &active) const;
  /// Puts the sarcomeres into that steady state.
  void start(std::span<const double> stretches);

  /// Gives the tension for the coming step, in which the crossbridges act as springs from their present
  /// stretch (Regazzoni and Quarteroni 2021). Without that, the staggered scheme oscillates.
  void advance(double dt, std::span<const double> calcium, ActiveTension &active);
  /// Takes the stretches at the end of the step.
  void follow(double dt, std::span<const double> stretches);

  /// The nominal fibre tension at each quadrature point [Pa].
  std::vector<double> tension() const;
  void archive(StateArchive &archive);

private:
  /// Neighbours with the same settings.
  struct Muscle {
    RegionActivation settings;
    std::size_t first, size; ///< Its run of the quadrature points.
    double resting_calcium;
    std::optional<Sarcomeres> sarcomeres;

    template <typename T>
    auto of(T &values) const {
      return std::span(values).subspan(first, size);
    }
  };

  const Solid *solid_;
  std::vector<Muscle> muscles_;
  std::vector<double> stretches_, stretch_rates_;
};

} // namespace heart_em
