#include "heart/heart.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

constexpr int most_halvings = 5;

Circulation make_circulation(const Case &settings, const Loading *loading) {
  try {
    return {*settings.circulation, settings.time.period,
            loading ? loading->external_chambers() : std::array<bool, 4>{}};
  } catch (const Error &error) {
    throw Error(error.code(), error.what(), "circulation." + error.key());
  }
}

} // namespace

void check_loads(const Case &settings, const Geometry &geometry) {
  std::optional<Loading> loading;
  if (settings.mechanics)
    loading.emplace(settings, geometry.coarse.anatomy);
  if (settings.circulation)
    make_circulation(settings, loading ? &*loading : nullptr);
}

std::vector<std::string> check_walls(const Case &settings, const Geometry &geometry) {
  const Atlas atlas(settings, geometry);
  if (settings.mechanics)
    zoned_mechanics(settings, geometry.coarse.anatomy, atlas.coarse);
  if (settings.activation)
    zoned_activation(settings, geometry.coarse.anatomy, atlas.coarse);
  if (!settings.electrophysiology)
    return {};
  return Electrophysiology::check(*settings.electrophysiology, settings.time.period, geometry.fine,
                                  geometry.microstructure, tissue_zones(settings, atlas.fine));
}

Heart::Heart(const Communicator &ranks, const Case &settings, const Geometry &geometry, const Cache &cache,
             Log &log)
    : ranks_(ranks), settings_(settings), log_(log) {
  Atlas atlas;
  ranks.on_root([&] { atlas = Atlas(settings, geometry); });
  ranks.broadcast(atlas.axis);
  ranks.broadcast(atlas.coarse);
  const Anatomy &coarse = geometry.coarse.anatomy;
  if (settings.electrophysiology) {
    tissue_.emplace(ranks, *settings.electrophysiology, settings.time.period, &geometry.fine,
                    &geometry.microstructure, cache, tissue_zones(settings, atlas.fine));
    for (const std::string &note : tissue_->notes())
      log.print(note);
  }
  if (settings.mechanics) {
    loading_.emplace(settings, coarse);
    mechanics_.emplace(ranks, geometry.coarse, zoned_mechanics(settings, coarse, atlas.coarse),
                       loading_->surfaces());
    loads_.tension = ActiveTension(mechanics_->solid().n_quadrature_points());
  }
  if (settings.circulation)
    circulation_.emplace(make_circulation(settings, loading()));
  if (settings.has_two_meshes())
    for (ConductionDomain *domain : tissue_->domains())
      links_.emplace_back(*domain, mechanics_->solid(), settings);
  if (std::ranges::any_of(links_, &MeshLink::solves_in_full))
    log.print("note: a transfer solves its system at every use, which is slow. A smaller alpha or a larger "
              "drop_tolerance lets it keep an inverse.");
  if (settings.activation) {
    calcium_.resize(mechanics_->solid().n_quadrature_points());
    fetch_calcium();
    contraction_.emplace(zoned_activation(settings, coarse, atlas.coarse), mechanics_->solid(), calcium_);
  }
  marks_ = mark_cells(ranks, atlas, geometry, mechanics_ ? &mechanics_->solid() : nullptr, tissue());
}

void Heart::start() {
  if (!mechanics_)
    return;
  const auto tension = [&](std::span<const double> stretches, ActiveTension &active) {
    if (contraction_)
      contraction_->resting_tension(stretches, active);
    else
      loading_->prescribe_tension(0, mechanics_->solid(), active);
  };
  if (settings_.mechanics->unloading) {
    log_.print("Recovering the stress-free shape.");
    mechanics_->unload(loading_->imaged_pressures(circulation()), tension);
    log_.print("Settling under the initial pressures.");
    mechanics_->settle(loading_->pressures(0, circulation()), tension);
  } else {
    mechanics_->equilibrate(loading_->pressures(0, circulation()), tension);
  }
  if (contraction_)
    contraction_->start(mechanics_->fibre_stretches());
  if (circulation_)
    loading_->start(*circulation_, *mechanics_);
}

void Heart::advance() {
  const double dt = settings_.time.step;
  if (tissue_) {
    if (mechanics_)
      send_deformation();
    timings_.measure("electrophysiology", [&] {
      tissue_->advance(static_cast<int>(std::lround(dt / settings_.electrophysiology->step)));
    });
    for (const std::string &warning : tissue_->take_warnings())
      log_.print("warning: " + warning);
  }
  if (contraction_)
    timings_.measure("calcium_transfer", [&] { fetch_calcium(); });
  if (mechanics_)
    advance_mechanics(time(), dt, 0);
  else if (circulation_)
    timings_.measure("circulation", [&] { circulation_->advance(dt, circulation_->pressures_after(dt)); });
  ++step_;
}

void Heart::send_deformation() {
  const std::vector<Vec3> positions = mechanics_->positions();
  for (MeshLink &link : links_) {
    if (!link.wants_deformation(step_))
      continue;
    const auto report =
        timings_.measure("deformation_transfer", [&] { return link.interpolate_deformation(positions); });
    timings_.measure("electrophysiology", [&] { link.apply_deformation(); });
    tally_.least_fine_J = std::min(tally_.least_fine_J, report.least_determinant);
    if (report.n_fallbacks > 0 && tally_.rotation_fallbacks == 0)
      log_.print(fmt::format(
          "warning: at {:.4f} s the interpolated rotations cancel at {} points, which take the nearest "
          "coarse deformation instead. summary.json counts all such cases.",
          time(), report.n_fallbacks));
    tally_.rotation_fallbacks += report.n_fallbacks;
  }
}

void Heart::fetch_calcium() {
  for (MeshLink &link : links_)
    link.fetch_calcium(calcium_);
}

void Heart::advance_mechanics(double from, double dt, int halvings) {
  if (contraction_)
    timings_.measure("activation", [&] {
      contraction_before_ = contraction_;
      contraction_->advance(dt, calcium_, loads_.tension);
    });
  else
    loading_->prescribe_tension(from + dt, mechanics_->solid(), loads_.tension);
  Four chamber_pressures{};
  loads_.pressures = loading_->pressures(from + dt, circulation());
  if (circulation_)
    loads_.cavities = loading_->cavity_law(*circulation_, dt, chamber_pressures);

  const auto failure = timings_.measure("mechanics", [&] { return mechanics_->try_step(dt, loads_); });
  if (!failure) {
    if (contraction_)
      contraction_->follow(dt, mechanics_->fibre_stretches());
    if (circulation_)
      timings_.measure("circulation", [&] { circulation_->advance(dt, chamber_pressures); });
    return;
  }

  if (halvings == most_halvings) {
    failure_place_ = failure->position;
    throw run_error(
        fmt::format("the mechanics failed at t = {:.5f} s, even with a step of {:.3g} ms: {}. Try a lower "
                    "contractility or load, a stiffer material, better cells at that place, or more "
                    "mechanics.solver.max_iterations.",
                    from, dt / units::ms, failure->text()));
  }
  log_.print(fmt::format("warning: at t = {:.5f} s, {}. Retrying with steps of {:.3g} ms.", from,
                         failure->text(), dt / 2 / units::ms));
  ++tally_.halved_steps;
  contraction_ = contraction_before_;
  advance_mechanics(from, dt / 2, halvings + 1);
  advance_mechanics(from + dt / 2, dt / 2, halvings + 1);
}

std::vector<double> Heart::tension() const {
  if (contraction_)
    return contraction_->tension();
  ActiveTension active;
  loading_->prescribe_tension(time(), mechanics_->solid(), active);
  for (std::size_t q = 0; q < active.tension.size(); ++q)
    active.tension[q] += active.stiffness[q] * mechanics_->fibre_stretches()[q];
  return active.tension;
}

} // namespace heart_em
