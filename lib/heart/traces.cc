#include "heart/traces.h"

#include "anatomy/cell_finder.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

void append(std::vector<double> &row, std::span<const double> values) {
  row.insert(row.end(), values.begin(), values.end());
}

} // namespace

std::vector<MechanicsProbe> place_probes(const Case &settings, const Mesh &coarse) {
  if (!settings.mechanics || settings.mechanics->probes.empty())
    return {};
  const CellFinder finder(coarse);
  std::vector<MechanicsProbe> probes;
  for (const auto &[name, position] : settings.mechanics->probes) {
    const CellPlace place = finder.find(position);
    const auto cell = coarse.cells[place.cell];
    MechanicsProbe &probe = probes.emplace_back(MechanicsProbe{name});
    Vec3 found;
    for (std::size_t a = 0; a < cell.size(); ++a) {
      probe.terms.emplace_back(cell[a], place.weights[a]);
      found += place.weights[a] * coarse.points[cell[a]];
    }
    // A point of a curved wall may lie just outside the mesh's flat faces.
    if (const double gap = norm(found - position);
        gap > norm(coarse.points[cell[1]] - coarse.points[cell[0]]) / 2)
      throw setting_error(
          "mechanics.probes." + name,
          fmt::format("lies {:.3g} mm outside the mesh. Move it into the wall.", gap / units::mm));
  }
  return probes;
}

Traces::Traces(const Heart &heart, const Anatomy &coarse) {
  add({"t_s"}, [&heart](auto &row) { row.push_back(heart.time()); });
  if (heart.circulation())
    add(Circulation::trace_names(),
        [&heart](auto &row) { append(row, heart.circulation()->trace_values()); });
  if (heart.mechanics()) {
    add_cavities(heart);
    add_displacements(heart, coarse);
  }
  if (heart.tissue() && !heart.settings().electrophysiology->probes.empty()) {
    std::vector<std::string> names;
    for (const auto &probe : heart.tissue()->probes())
      names.push_back(fmt::format("potential_{}_mV", probe.name));
    add(names, [&heart](auto &row) {
      for (const auto &probe : heart.tissue()->probes())
        row.push_back(probe.potential);
    });
  }
  if (heart.tissue() && heart.settings().electrophysiology->ecg) {
    std::vector<std::string> names(ecg::lead_names.size());
    std::ranges::transform(ecg::lead_names, names.begin(), ecg::column_of);
    add(names, [&heart](auto &row) { append(row, heart.tissue()->leads()); });
  }
}

void Traces::add(const std::vector<std::string> &names, Append append) {
  names_.insert(names_.end(), names.begin(), names.end());
  sources_.push_back(std::move(append));
}

void Traces::add_cavities(const Heart &heart) {
  const Mechanics &mechanics = *heart.mechanics();
  const std::vector<LoadedSurface> &surfaces = heart.loading()->surfaces();
  for (int i = 0; i < std::ssize(surfaces); ++i) {
    if (std::ranges::count(circulation::chamber_names, surfaces[i].name) > 0)
      add({fmt::format("V3D_{}_mL", surfaces[i].name)},
          [&mechanics, i](auto &row) { row.push_back(mechanics.volume(i) / units::mL); });
    if (std::size_t(i) >= heart.loading()->first_prescribed())
      add({fmt::format("p_{}_mmHg", surfaces[i].name)},
          [&mechanics, i](auto &row) { row.push_back(mechanics.pressures()[i] / units::mmHg); });
  }
}

void Traces::add_displacements(const Heart &heart, const Anatomy &coarse) {
  const Mechanics &mechanics = *heart.mechanics();
  if (WallMotion::applies_to(coarse)) {
    const WallMotion motion(coarse, mechanics.solid());
    add(motion.names(),
        [&mechanics, motion](auto &row) { append(row, motion.measure(mechanics.positions())); });
  }
  for (const MechanicsProbe &probe : place_probes(heart.settings(), coarse.mesh))
    add({fmt::format("ux_{}_mm", probe.name), fmt::format("uy_{}_mm", probe.name),
         fmt::format("uz_{}_mm", probe.name)},
        [&mechanics, probe](auto &row) {
          const Subdomain &part = mechanics.solid().part();
          Vec3 sum;
          for (const auto &[point, weight] : probe.terms)
            if (const Index i = part.local_point(point); i >= 0 && i < part.n_owned)
              sum += weight / units::mm *
                     (mechanics.solid().reference()[i] - part.mesh.points[i] + mechanics.displacement()[i]);
          part.ranks.sum(sum.entries);
          append(row, sum.entries);
        });
}

std::vector<double> Traces::row() const {
  std::vector<double> row;
  for (const Append &source : sources_)
    source(row);
  return row;
}

} // namespace heart_em
