#include "mechanics/mechanics.h"

#include "base/error.h"
#include "linear_algebra/vectors.h"

#include <fmt/format.h>
#include <utility>

namespace heart_em {
namespace {

/// How far the reloaded shape may lie from the mesh [m].
constexpr double unloading_tolerance = 2e-6;
constexpr double first_load_step = 0.05;
constexpr double least_load_step = 1e-4;
/// On the way up a load ramp, solves only need to stay near the path.
constexpr double slack_on_ramp = 100;

} // namespace

Mechanics::Mechanics(const Communicator &ranks, const Body &body, const MechanicsSettings &settings,
                     const std::vector<LoadedSurface> &surfaces)
    : solid_(ranks, body, settings, surfaces), newton_(solid_), pressures_(surfaces.size()) {
  now_.displacement = now_.velocity = std::vector<Vec3>(solid_.reference().size());
  before_ = now_;
  accept_shape();
}

bool Mechanics::accept_shape() {
  std::vector<double> stretches;
  const double J = solid_.part().ranks.min(solid_.fibre_stretches(stretches));
  if (!(J > 0))
    return false;
  stretches_ = std::move(stretches);
  least_J_ = std::min(least_J_, J);
  return true;
}

std::optional<Failure> Mechanics::ramp(const std::vector<double> &pressures, const TensionLaw &tension,
                                       double tolerance, const Deform &prepare) {
  const std::vector<double> start = pressures_;
  double done = 0, step = tension_share_ > 0 ? 1 : first_load_step, goal = 0;
  ActiveTension active(solid_.n_quadrature_points());
  const auto deform = [&](const std::vector<Vec3> &displacement) {
    const bool is_valid = prepare(displacement);
    solid_.deform(displacement);
    if (solid_.part().ranks.any(!(solid_.fibre_stretches(stretches_) > 0)) || !is_valid)
      return false;
    tension(stretches_, active);
    for (auto *values : {&active.tension, &active.stiffness, &active.cross_tension})
      for (double &value : *values)
        value *= std::lerp(tension_share_, 1.0, goal);
    solid_.set_tension(active);
    return true;
  };

  std::vector<Vec3> trend(now_.displacement.size()); // the change of the displacement per unit of load
  while (done < 1) {
    goal = done + 1.3 * step > 1 ? 1 : done + step;
    std::vector<Vec3> guess = now_.displacement;
    add_scaled(flat(guess), 0.7 * (goal - done),
               flat(trend)); // tissue stiffens, so the full trend overshoots
    std::vector<double> loads(start.size());
    for (std::size_t i = 0; i < loads.size(); ++i)
      loads[i] = std::lerp(start[i], pressures[i], goal);
    const long factorisations = counts().factorisations;
    newton_.discard_factorisation();
    if (auto failure =
            newton_.solve({{}, goal < 1 ? slack_on_ramp * tolerance : tolerance, deform}, guess, loads)) {
      step = (goal - done) / 3;
      if (step > least_load_step)
        continue;
      failure->cause = fmt::format("at {:.1f} % of the load, {}", 100 * done, failure->cause);
      return failure;
    }
    for (std::size_t i = 0; i < trend.size(); ++i)
      trend[i] = (guess[i] - now_.displacement[i]) / (goal - done);
    now_.displacement = guess;
    step = (goal - done) * (counts().factorisations - factorisations <= 3 ? 2 : 1);
    done = goal;
  }
  pressures_ = pressures;
  tension_share_ = 1;
  before_ = now_;
  newton_.discard_factorisation();
  accept_shape();
  return std::nullopt;
}

// The displacement is the unknown here too, but it moves the stress-free shape while the deformed one stays.
// Newton's step with the ordinary tangent is then the gap between the reloaded shape and the mesh, so the
// iteration is Sellier's, accelerated, without its inner solves.
void Mechanics::unload(const std::vector<double> &pressures, const TensionLaw &tension) {
  const auto move_reference = [&](const std::vector<Vec3> &displacement) {
    std::vector<Vec3> reference = solid_.part().mesh.points;
    add_scaled(flat(reference), -1, flat(displacement));
    return solid_.set_reference(std::move(reference));
  };
  if (const auto failure = ramp(pressures, tension, unloading_tolerance, move_reference))
    throw run_error(fmt::format("the stress-free shape was not found: {}. Lower that chamber's pressure in "
                                "mechanics.unloading, or stiffen its wall or its support.",
                                failure->text()));
}

void Mechanics::equilibrate(const std::vector<double> &pressures, const TensionLaw &tension) {
  if (const auto failure =
          ramp(pressures, tension, solid_.settings().solver.tolerance, [](const auto &) { return true; }))
    throw run_error(
        fmt::format("the static solve failed: {}. Check that the supports hold the body in place, "
                    "and lower the loads or stiffen the material.",
                    failure->text()));
}

RateFactors Mechanics::rate_factors(double dt) const {
  if (solid_.settings().time_scheme == TimeScheme::bdf1 || last_dt_ == 0)
    return {1 / dt, -1 / dt, 0};
  const double ratio = dt / last_dt_;
  return {(1 + 2 * ratio) / (1 + ratio) / dt, -(1 + ratio) / dt, ratio * ratio / (1 + ratio) / dt};
}

Newton::Problem Mechanics::step_problem(CavityLaw cavities) {
  return {std::move(cavities), solid_.settings().solver.tolerance,
          [this](const std::vector<Vec3> &displacement) {
            solid_.deform(displacement);
            return true;
          }};
}

std::optional<Failure> Mechanics::try_step(double dt, const Loads &loads) {
  const RateFactors factors = rate_factors(dt);
  solid_.set_motion(factors, now_, before_, loads.body_force);
  solid_.set_tension(loads.tension);
  if (dt != last_dt_)
    newton_.discard_factorisation();

  Motion next = now_;
  const double change = last_dt_ > 0 ? dt / last_dt_ * (factors[2] == 0 ? 1 : 0.5) : 0;
  for (std::size_t i = 0; i < next.displacement.size(); ++i)
    next.displacement[i] += dt * (now_.velocity[i] + change * (now_.velocity[i] - before_.velocity[i]));
  std::vector<double> pressures = loads.pressures;
  std::copy_n(pressures_.begin(), loads.cavities.n, pressures.begin());

  const long factorisations = counts().factorisations;
  auto failure = newton_.solve(step_problem(loads.cavities), next.displacement, pressures);
  if (counts().factorisations != factorisations)
    factorised_step_ = {factors, loads.tension, loads.cavities.n, now_, before_};
  if (!failure && !accept_shape())
    failure = newton_.blame("a cell inverts");
  if (failure) {
    solid_.deform(now_.displacement);
    newton_.discard_factorisation();
    return failure;
  }

  for (std::size_t i = 0; i < next.velocity.size(); ++i)
    next.velocity[i] = factors[0] * next.displacement[i] + factors[1] * now_.displacement[i] +
                       factors[2] * before_.displacement[i];
  before_ = std::exchange(now_, std::move(next));
  pressures_ = std::move(pressures);
  last_dt_ = dt;
  return std::nullopt;
}

void Mechanics::archive(StateArchive &archive) {
  const Subdomain &part = solid_.part();
  std::vector<Vec3> reference = solid_.reference();
  part.archive_points(archive, "mechanics/reference", reference);
  StepInputs &kept = factorised_step_;
  for (const auto &[name, motion] : {std::pair{"now", &now_},
                                     {"before", &before_},
                                     {"factorised/previous", &kept.previous},
                                     {"factorised/earlier", &kept.earlier}}) {
    part.archive_points(archive, fmt::format("mechanics/{}/displacement", name), motion->displacement);
    part.archive_points(archive, fmt::format("mechanics/{}/velocity", name), motion->velocity);
  }
  for (const auto &[name, values] : {std::pair{"tension", &kept.tension.tension},
                                     {"stiffness", &kept.tension.stiffness},
                                     {"cross_tension", &kept.tension.cross_tension}}) {
    values->resize(solid_.n_quadrature_points());
    archive.spread(fmt::format("mechanics/factorised/{}", name), part.cell_numbers,
                   solid_.quadrature().size(), *values);
  }
  archive.common("mechanics/factorised/rate_factors", kept.factors);
  archive.number("mechanics/factorised/cavities", kept.n_cavities);
  archive.common("mechanics/pressures", pressures_);
  archive.number("mechanics/last_step", last_dt_);
  archive.number("mechanics/least_J", least_J_);
  if (archive.is_loading()) {
    solid_.set_reference(std::move(reference));
    solid_.set_motion(kept.factors, kept.previous, kept.earlier, {});
    solid_.set_tension(kept.tension);
  }
  newton_.archive(archive, step_problem({kept.n_cavities}), pressures_.size());
  if (archive.is_loading()) {
    solid_.deform(now_.displacement);
    accept_shape();
  }
}

} // namespace heart_em
