#include "heart/loading.h"

#include "base/error.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

using units::mL;
using units::mmHg;

void require_surface(const Anatomy &anatomy, const std::string &section, const std::string &name) {
  if (anatomy.surfaces.contains(name))
    return;
  std::vector<std::string> names;
  for (const auto &surface : anatomy.surfaces)
    names.push_back(surface.first);
  throw setting_error(fmt::format("{}.{}", section, name),
                      "is not a surface of the mesh. " + suggestion(name, names));
}

} // namespace

Loading::Loading(const Case &settings, const Anatomy &anatomy) : settings_(*settings.mechanics) {
  if (settings.circulation) {
    for (int i = 0; i < 4; ++i)
      if (anatomy.surfaces.contains(circulation::chamber_names[i])) {
        chambers_.push_back(i);
        surfaces_.push_back({circulation::chamber_names[i], anatomy.surfaces.contains(surface::base)});
      }
    for (const auto &[region, pressure] : {std::pair{Region::aorta, &Circulation::aortic_pressure},
                                           {Region::pulmonary_trunk, &Circulation::pulmonary_pressure}})
      if (const std::string artery(name(region)); anatomy.surfaces.contains(artery)) {
        arteries_.push_back(pressure);
        surfaces_.push_back({artery});
      }
  }
  const auto is_loaded = [&](const std::string &name) {
    return std::ranges::count(surfaces_, name, &LoadedSurface::name) > 0;
  };
  for (const auto &[name, course] : settings_.pressures) {
    require_surface(anatomy, "mechanics.pressures", name);
    const std::string key = "mechanics.pressures." + name;
    if (is_loaded(name))
      throw setting_error(key, "is already set by the circulation. Remove one of the two.");
    surfaces_.push_back({name});
    courses_.push_back(course.function(key, settings.time.duration()));
  }
  if (settings_.tension)
    tension_ = settings_.tension->function("mechanics.tension", settings.time.duration());
  for (const auto &support : settings_.supports)
    require_surface(anatomy, "mechanics.supports", support.first);
  if (settings_.unloading)
    for (const auto &imaged : settings_.unloading->pressures)
      if (!is_loaded(imaged.first))
        throw setting_error("mechanics.unloading.pressures." + imaged.first,
                            "is no cavity of the circulation, and has no entry in mechanics.pressures. Add "
                            "one, or remove this.");
}

std::array<bool, 4> Loading::external_chambers() const {
  std::array<bool, 4> external{};
  for (const int chamber : chambers_)
    external[chamber] = true;
  return external;
}

std::vector<double> Loading::pressures(double time, const Circulation *circulation) const {
  std::vector<double> result;
  result.reserve(surfaces_.size());
  for (const int chamber : chambers_)
    result.push_back(settings_.initial_pressures[chamber]);
  for (const auto pressure : arteries_)
    result.push_back((circulation->*pressure)() * mmHg);
  for (const auto &course : courses_)
    result.push_back(course(time));
  return result;
}

std::vector<double> Loading::imaged_pressures(const Circulation *circulation) const {
  std::vector<double> result = pressures(0, circulation);
  for (std::size_t i = 0; i < result.size(); ++i)
    if (settings_.unloading->pressures.contains(surfaces_[i].name))
      result[i] = settings_.unloading->pressures.at(surfaces_[i].name);
  return result;
}

void Loading::prescribe_tension(double time, const Solid &solid, ActiveTension &active) const {
  active = ActiveTension(solid.n_quadrature_points());
  if (!tension_)
    return;
  // A second Piola stress is a nominal tension that grows in proportion to the stretch.
  auto &values =
      settings_.tension->measure == PrescribedTension::Measure::nominal ? active.tension : active.stiffness;
  const auto n_muscle_cells = std::ranges::count_if(solid.part().regions, is_myocardium); // they come first
  std::fill_n(values.begin(), n_muscle_cells * solid.quadrature().size(), tension_(time));
}

void Loading::start(Circulation &circulation, const Mechanics &mechanics) const {
  for (std::size_t i = 0; i < chambers_.size(); ++i)
    circulation.set_chamber(chambers_[i], mechanics.volume(static_cast<int>(i)) / mL,
                            mechanics.pressures()[i] / mmHg);
}

CavityLaw Loading::cavity_law(const Circulation &circulation, double dt, Four &agreed) const {
  const std::size_t n = chambers_.size();
  if (n == 0)
    agreed = circulation.pressures_after(dt);
  return {static_cast<int>(n), [this, n, dt, &circulation, &agreed](std::span<const double> volumes,
                                                                    std::span<const double> compliance) {
            ChamberLaw law;
            for (std::size_t i = 0; i < n; ++i) {
              law.volume[chambers_[i]] = volumes[i] / mL;
              for (std::size_t j = 0; j < n; ++j)
                law.compliance[chambers_[i]][chambers_[j]] = compliance[i * n + j] * mmHg / mL;
            }
            agreed = circulation.pressures_after(dt, law);
            std::vector<double> pressures(n);
            for (std::size_t i = 0; i < n; ++i)
              pressures[i] = agreed[chambers_[i]] * mmHg;
            return pressures;
          }};
}

} // namespace heart_em
