// Sorts the cells of a domain by their conductivities: the wall, the fast layer and the zones.
#include "base/error.h"
#include "electrophysiology/plan.h"

#include <algorithm>
#include <deque>
#include <fmt/format.h>
#include <limits>

namespace heart_em {
namespace {

/// The distance from the nearest point of the ventricles' endocardium, as far as `reach` and a cell more.
std::vector<double> endocardial_depths(const Layout &layout, const DomainPlan &domain, double reach) {
  const Mesh &mesh = layout.anatomy.mesh;
  std::vector<double> depths(mesh.n_points(), std::numeric_limits<double>::infinity());
  std::deque<std::pair<Index, Index>> front; // a point, and its nearest on the endocardium
  const auto offer = [&](Index p, Index source) {
    const double depth = norm(mesh.points[p] - mesh.points[source]);
    if (depth < depths[p]) {
      depths[p] = depth;
      if (depth <= reach)
        front.emplace_back(p, source);
    }
  };
  for (const Region ventricle : domain.regions)
    if (const auto faces = layout.anatomy.surfaces.find(std::string(name(ventricle)));
        faces != layout.anatomy.surfaces.end())
      for (const Index face : faces->second)
        for (const Index p : mesh.faces[face])
          offer(p, p);
  for (; !front.empty(); front.pop_front())
    for (const auto [point, source] = front.front(); const Index c : layout.cells_of[point])
      if (domain.has_cell[c])
        for (const Index p : mesh.cells[c])
          offer(p, source);
  return depths;
}

/// For each cell of the mesh, whether it belongs to the layer.
std::vector<bool> fast_cells(const Layout &layout, const DomainPlan &domain, double thickness) {
  const Connectivity &cells = layout.anatomy.mesh.cells;
  std::vector<bool> is_fast(cells.size());
  if (thickness == 0)
    return is_fast;
  const std::vector<double> depths = endocardial_depths(layout, domain, thickness + 2 * domain.spacing);
  for (const Index c : domain.cells) {
    double mean = 0;
    bool touches = false;
    for (const Index p : cells[c]) {
      mean += depths[p] / cells.width;
      touches |= depths[p] == 0;
    }
    is_fast[c] = touches || mean <= thickness;
  }
  return is_fast;
}

/// The place in the domain's list of the conductor with these settings, which is added if it is new.
int conductor_for(const std::string &key, const ConductionSettings &conduction, const Layout &layout,
                  DomainPlan &domain) {
  if (const auto found = std::ranges::find(domain.conductors, key, &Conductor::key);
      found != domain.conductors.end())
    return static_cast<int>(found - domain.conductors.begin());
  if (conduction.conductivity) {
    const double capacity = layout.settings.surface_to_volume * layout.settings.capacitance;
    domain.conductors.push_back({key, {}, *conduction.conductivity / capacity});
  } else {
    domain.conductors.push_back({key, conduction.velocity.value_or(conduction.default_velocity)});
    if (domain.sample.mesh.points.empty())
      domain.sample =
          cut_sample(layout.anatomy.mesh, layout.cells_of, domain.cells, layout.microstructure.frames);
    if (domain.sample.length < WaveSample::least_spacings * domain.spacing)
      throw setting_error(
          key + ".velocity",
          fmt::format("cannot be fitted, since the mesh has no straight stretch of {} cells for "
                      "a plane wave; give `conductivity` instead, or a finer mesh.",
                      WaveSample::least_spacings));
  }
  return static_cast<int>(domain.conductors.size()) - 1;
}

Patch patch_under(const std::vector<int> &overlay, Patch patch, bool is_fast, const Layout &layout,
                  DomainPlan &domain, std::vector<ZoneReach> &reach) {
  for (const int z : overlay) {
    const auto &[key, changes] = layout.zones.zones[z];
    if (changes.conduction.is_given())
      patch.conductor = patch.wall = conductor_for(key, changes.conduction, layout, domain);
    if (is_fast && changes.fast_layer.is_given())
      patch.conductor = conductor_for(key + ".fast_layer", changes.fast_layer, layout, domain);
    patch.factor *= changes.conductivity_factor.value_or(1);
    reach[z].has_cell = true;
    reach[z].has_fast_cell |= is_fast;
  }
  return patch;
}

} // namespace

void assign_conductors(const std::string &key, const ConductionSettings &wall, const FastLayerSettings &layer,
                       const Layout &layout, DomainPlan &domain, ConductionPlan &plan) {
  conductor_for(key, wall, layout, domain);
  const std::vector<bool> is_fast = fast_cells(layout, domain, layer.thickness);
  int fast_conductor = 0;
  if (std::ranges::count(is_fast, true) > 0)
    fast_conductor = conductor_for(key + ".fast_layer", layer.conduction, layout, domain);
  else if (layer.thickness > 0)
    plan.warnings.push_back(fmt::format("The ventricles have no endocardium, and so no fast layer. Set "
                                        "{}.fast_layer.thickness to 0 mm to say so.",
                                        key));

  const ZoneMap &map = layout.zones.map;
  std::vector<int> patch_numbers(2 * map.overlays.size(), -1);
  domain.patch_of_cell.resize(is_fast.size());
  for (const Index c : domain.cells) {
    int &number = patch_numbers[2 * map.overlay_at(c) + is_fast[c]];
    if (number < 0) {
      number = static_cast<int>(domain.patches.size());
      domain.patches.push_back(patch_under(map.overlays[map.overlay_at(c)],
                                           {.conductor = is_fast[c] ? fast_conductor : 0}, is_fast[c], layout,
                                           domain, plan.zone_reach));
    }
    domain.patch_of_cell[c] = number;
  }
}

Vec3 DomainPlan::diffusivity(Index cell) const {
  const Patch &patch = patches[patch_of_cell[cell]];
  return patch.factor * conductors[patch.conductor].diffusivity;
}

double DomainPlan::source_share(Index cell) const {
  const Patch &patch = patches[patch_of_cell[cell]];
  const auto sum = [&](int conductor) { return dot(conductors[conductor].diffusivity, {1, 1, 1}); };
  return patch.factor * (sum(0) > 0 ? sum(patch.wall) / sum(0) : 1);
}

} // namespace heart_em
