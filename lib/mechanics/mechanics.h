#pragma once

#include "mechanics/newton.h"

namespace heart_em {

/// The loads at the end of a time step.
struct Loads {
  /// On each loaded surface [Pa]. Those of constrained cavities are not used.
  std::vector<double> pressures;
  ActiveTension tension;
  CavityLaw cavities;
  LinearTerms::BodyForce body_force;
};

/// Elastodynamics and statics of one body. Arrays belong to this rank's points or quadrature points.
class Mechanics {
public:
  /// The active stress at rest, from the fibre stretches.
  using TensionLaw = std::function<void(std::span<const double>, ActiveTension &)>;

  Mechanics(const Communicator &ranks, const Body &body, const MechanicsSettings &settings,
            const std::vector<LoadedSurface> &surfaces);

  /// Finds the stress-free shape that these loads deform into the mesh, and leaves the body so loaded.
  void unload(const std::vector<double> &pressures, const TensionLaw &tension);
  /// Takes the body from its stress-free shape to rest under these loads, in load steps of its own choice.
  void equilibrate(const std::vector<double> &pressures, const TensionLaw &tension);
  /// Takes a loaded body to rest under other pressures. It takes ever longer time steps, whose inertia
  /// carries a thin wall through any snap that would defeat a static solve.
  void settle(const std::vector<double> &pressures, const TensionLaw &tension);
  /// Advances by dt, or says why it cannot and stays as it was.
  std::optional<Failure> try_step(double dt, const Loads &loads, double least_tolerance = 0);

  /// The state between two steps.
  void archive(StateArchive &archive);

  const Solid &solid() const { return solid_; }
  const Newton::Counts &counts() const { return newton_.counts(); }
  /// Counted from the stress-free shape.
  const std::vector<Vec3> &displacement() const { return now_.displacement; }
  std::vector<Vec3> positions() const { return solid_.positions(now_.displacement); }
  const std::vector<double> &pressures() const { return pressures_; }
  double volume(int surface) const { return solid_.surfaces()[surface].volume(); }
  const std::vector<double> &fibre_stretches() const { return stretches_; }
  /// The least J of any accepted state so far.
  double least_J() const { return least_J_; }

private:
  std::optional<Failure> ramp(const std::vector<double> &pressures, const TensionLaw &tension, Tangent kind);
  /// Lets half the load off and on again, which an unstable equilibrium does not survive.
  void require_return_to_mesh(const std::vector<double> &pressures, const TensionLaw &tension);
  bool move_reference(const std::vector<Vec3> &displacement);
  Newton::Problem step_problem(CavityLaw cavities, double least_tolerance = 0);
  RateFactors rate_factors(double dt) const;
  bool accept_shape();
  void come_to_rest();

  /// What the tangent of a time step depends on, besides the unknowns.
  struct StepInputs {
    RateFactors factors{};
    ActiveTension tension;
    int n_cavities = 0;
    Motion previous, earlier;
  };

  Solid solid_;
  Newton newton_;
  Motion now_, before_;
  StepInputs factorised_step_;
  double last_dt_ = 0; ///< Zero at rest.
  std::vector<double> pressures_, stretches_;
  double present_J_ = 1, least_J_ = 1;
};

} // namespace heart_em
