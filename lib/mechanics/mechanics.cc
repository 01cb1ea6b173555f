#include "mechanics/mechanics.h"

#include "base/error.h"
#include "base/units.h"
#include "linear_algebra/vectors.h"

#include <fmt/format.h>
#include <utility>

namespace heart_em {
namespace {

/// The last step of the inverse problem, and how far the reloaded shape may lie from the mesh [m].
constexpr double unloading_tolerance = 2e-6, reloading_tolerance = 1e-4;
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
  present_J_ = J;
  least_J_ = std::min(least_J_, J);
  return true;
}

std::optional<Failure> Mechanics::ramp(const std::vector<double> &pressures, const TensionLaw &tension,
                                       Tangent kind) {
  const bool unloads = kind == Tangent::inverse;
  const double tolerance = unloads ? unloading_tolerance : solid_.settings().solver.tolerance;
  double done = 0, step = first_load_step, goal = 0;
  ActiveTension active(solid_.n_quadrature_points());
  const auto deform = [&](const std::vector<Vec3> &displacement) {
    const bool is_valid = !unloads || move_reference(displacement);
    solid_.deform(displacement);
    if (solid_.part().ranks.any(!(solid_.fibre_stretches(stretches_) > 0)) || !is_valid)
      return false;
    tension(stretches_, active);
    for (auto *values : {&active.tension, &active.stiffness, &active.cross_tension})
      for (double &value : *values)
        value *= goal;
    solid_.set_tension(active);
    return true;
  };

  std::vector<Vec3> trend(now_.displacement.size()); // the change of the displacement per unit of load
  while (done < 1) {
    goal = done + 1.3 * step > 1 ? 1 : done + step;
    std::vector<Vec3> guess = now_.displacement;
    add_scaled(flat(guess), 0.7 * (goal - done),
               flat(trend)); // tissue stiffens, so the full trend overshoots
    std::vector<double> loads(pressures.size());
    add_scaled(loads, goal, pressures);
    solid_.deform(now_.displacement);
    solid_.hold_hydrostatic_stress(done > 0 ? goal / done : 0);
    const long factorisations = counts().factorisations;
    newton_.discard_factorisation();
    if (auto failure = newton_.solve({{}, goal < 1 ? slack_on_ramp * tolerance : tolerance, deform, kind},
                                     guess, loads)) {
      // Whole steps serve nearly incompressible tissue. Where they fail, searching the line may not.
      if (kind == Tangent::held) {
        kind = Tangent::exact;
        continue;
      }
      step = (goal - done) / 3;
      if (step > least_load_step)
        continue;
      failure->cause = fmt::format("at {:.1f} % of the load, {}", 100 * done, failure->cause);
      return failure;
    }
    for (std::size_t i = 0; i < trend.size(); ++i)
      trend[i] = (guess[i] - now_.displacement[i]) / (goal - done);
    now_.displacement = guess;
    step = (goal - done) * (counts().factorisations - factorisations <= 4 ? 2 : 1);
    done = goal;
    kind = unloads ? kind : Tangent::held;
  }
  pressures_ = pressures;
  come_to_rest();
  return std::nullopt;
}

void Mechanics::come_to_rest() {
  now_.velocity.assign(now_.velocity.size(), {});
  before_ = now_;
  last_dt_ = 0;
  accept_shape();
}

bool Mechanics::move_reference(const std::vector<Vec3> &displacement) {
  std::vector<Vec3> reference = solid_.part().mesh.points;
  add_scaled(flat(reference), -1, flat(displacement));
  return solid_.set_reference(std::move(reference));
}

// Inverse elasticity: the displacement is the unknown here too, but it moves the stress-free shape while the
// deformed one stays. The residual is that of the forward problem, so loading the result gives the mesh.
void Mechanics::unload(const std::vector<double> &pressures, const TensionLaw &tension) {
  if (const auto failure = ramp(pressures, tension, Tangent::inverse))
    throw run_error(fmt::format("the stress-free shape was not found: {}. Lower that chamber's pressure in "
                                "mechanics.unloading, or stiffen its wall or its support.",
                                failure->text()));
  if (!newton_.is_stable(pressures))
    require_return_to_mesh(pressures, tension);
}

void Mechanics::require_return_to_mesh(const std::vector<double> &pressures, const TensionLaw &tension) {
  std::vector<double> halves(pressures.size());
  add_scaled(halves, 0.5, pressures);
  settle(halves, tension);
  settle(pressures, tension);
  std::vector<Vec3> gaps = positions();
  add_scaled(flat(gaps), -1, flat(solid_.part().mesh.points));
  const double gap = solid_.part().ranks.max(largest_magnitude(flat(gaps)));
  if (gap <= reloading_tolerance)
    return;
  const auto cause = fmt::format("inflating the stress-free shape misses it by {:.2g} mm", gap / units::mm);
  throw run_error(fmt::format("the mesh is no stable shape under its pressures: {}. If the heart turns in a "
                              "stiff support, give that support a tangential_stiffness, such as 0.03 kPa/mm. "
                              "If a wall buckles, lower that chamber's pressure in mechanics.unloading.",
                              newton_.failure(cause, flat(gaps)).text()));
}

void Mechanics::equilibrate(const std::vector<double> &pressures, const TensionLaw &tension) {
  if (const auto failure = ramp(pressures, tension, Tangent::held))
    throw run_error(
        fmt::format("the static solve failed: {}. Check that the supports hold the body in place, "
                    "and lower the loads or stiffen the material.",
                    failure->text()));
}

void Mechanics::settle(const std::vector<double> &pressures, const TensionLaw &tension) {
  constexpr double first_step = 5e-3, longest_step = 0.2, load_steps = 10, most_steps = 300;
  constexpr double at_rest = 2e-5; // [m/s]
  constexpr double error_per_motion = 3e-3;
  if (pressures == pressures_)
    return;
  const std::vector<double> start = pressures_;
  Loads loads{start, ActiveTension(solid_.n_quadrature_points())};
  std::optional<Failure> failure;
  double dt = first_step, share = 0, speed = 0;
  for (int step = 0; step < most_steps && dt > 1e-3 * first_step; ++step) {
    const double next_share = std::min(1.0, share + std::min(1.0, dt / first_step) / load_steps);
    for (std::size_t i = 0; i < start.size(); ++i)
      loads.pressures[i] = std::lerp(start[i], pressures[i], next_share);
    tension(stretches_, loads.tension);
    // Errors on the way die out with the motion.
    if ((failure = try_step(dt, loads, error_per_motion * speed * dt))) {
      dt /= 3;
      continue;
    }
    share = next_share;
    speed = solid_.part().ranks.max(largest_magnitude(flat(now_.velocity)));
    if (share == 1 && speed < at_rest)
      return come_to_rest();
    if (step % 3 == 2 && (share == 1 || dt < first_step))
      dt = std::min(longest_step, 3 * dt);
  }
  throw run_error(
      fmt::format("the body does not settle under its initial pressures: {}. Bring them nearer to those of "
                  "mechanics.unloading.",
                  failure.value_or(newton_.blame("it keeps moving")).text()));
}

RateFactors Mechanics::rate_factors(double dt) const {
  if (solid_.settings().time_scheme == TimeScheme::bdf1 || last_dt_ == 0)
    return {1 / dt, -1 / dt, 0};
  const double ratio = dt / last_dt_;
  return {(1 + 2 * ratio) / (1 + ratio) / dt, -(1 + ratio) / dt, ratio * ratio / (1 + ratio) / dt};
}

Newton::Problem Mechanics::step_problem(CavityLaw cavities, double least_tolerance) {
  return {std::move(cavities), std::max(solid_.settings().solver.tolerance, least_tolerance),
          [this](const std::vector<Vec3> &displacement) {
            solid_.deform(displacement);
            return true;
          }};
}

std::optional<Failure> Mechanics::try_step(double dt, const Loads &loads, double least_tolerance) {
  const RateFactors factors = rate_factors(dt);
  solid_.set_motion(factors, now_, before_, loads.body_force);
  solid_.set_tension(loads.tension);
  if (dt != last_dt_)
    newton_.discard_factorisation();

  Motion next = now_;
  const double change = last_dt_ > 0 ? dt / last_dt_ * (factors[2] == 0 ? 1 : 0.5) : 0;
  for (std::size_t i = 0; i < next.displacement.size(); ++i)
    next.displacement[i] += dt * (now_.velocity[i] + change * (now_.velocity[i] - before_.velocity[i]));
  // A prediction that crushes a cell is a worse start than none.
  if (!(solid_.part().ranks.min(solid_.least_J(next.displacement)) > 0.5 * present_J_))
    next.displacement = now_.displacement;
  std::vector<double> pressures = loads.pressures;
  std::copy_n(pressures_.begin(), loads.cavities.n, pressures.begin());

  const long factorisations = counts().factorisations;
  auto failure = newton_.solve(step_problem(loads.cavities, least_tolerance), next.displacement, pressures);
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
