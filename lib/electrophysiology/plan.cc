#include "electrophysiology/plan.h"

#include "base/error.h"
#include "ecg/electrodes.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

DomainPlan domain_of(const std::string &name, const std::vector<Region> &regions, const Anatomy &anatomy) {
  DomainPlan domain{.name = name};
  domain.has_cell.resize(anatomy.mesh.cells.size());
  for (const Region region : regions) {
    const std::size_t before = domain.cells.size();
    for (Index c = 0; c < anatomy.mesh.cells.size(); ++c)
      if (anatomy.regions[c] == region) {
        domain.cells.push_back(c);
        domain.has_cell[c] = true;
      }
    if (domain.cells.size() > before)
      domain.regions.push_back(region);
  }
  return domain;
}

template <typename Tissue>
void add_domain(const std::string &name, const std::vector<Region> &regions,
                const std::optional<Tissue> &given, const Layout &layout, ConductionPlan &plan) {
  const std::string key = "electrophysiology." + name;
  DomainPlan domain = domain_of(name, regions, layout.anatomy);
  if (domain.cells.empty()) {
    if (given)
      throw setting_error(key, "is given, but the mesh has no such myocardium; remove the section, or map "
                               "labels of the mesh to it.");
    return;
  }
  const Tissue tissue = given.value_or(Tissue());
  FastLayerSettings fast_layer{.thickness = 0};
  if constexpr (std::is_same_v<Tissue, VentricularSettings>)
    fast_layer = tissue.fast_layer;
  domain.spacing = point_spacing(layout.anatomy.mesh, domain.cells);
  assign_kinds(key, tissue, layout, domain, plan.zone_reach);
  assign_conductors(key, tissue.conduction, fast_layer, layout, domain, plan);
  plan.domains.push_back(std::move(domain));
}

void refuse_idle_changes(const TissueZones::Zone &zone, const ZoneReach &reach) {
  const TissueChanges &changes = zone.changes;
  if ((changes.changes_cells() || changes.changes_conduction()) && !reach.has_cell)
    throw setting_error(zone.key + ".where", "holds no myocardium, and so nothing that conducts. Move the "
                                             "region, or remove its cells and its conduction.");
  if (changes.changes_cells() && !reach.has_point)
    throw setting_error(zone.key + ".where", "is too thin to hold a point of the mesh, where the cells are. "
                                             "Make the region larger, or the mesh finer.");
  if (changes.fast_layer.is_given() && !reach.has_fast_cell)
    throw setting_error(zone.key + ".fast_layer",
                        "has no effect, as the region holds nothing of that layer. Remove it.");
}

} // namespace

std::string place_text(const Vec3 &position) {
  return fmt::format("({:.2f}) mm", fmt::join((position / units::mm).entries, ", "));
}

ConductionPlan make_plan(const ElectrophysiologySettings &settings, double period, const Anatomy &anatomy,
                         const Microstructure &microstructure, const TissueZones &zones) {
  if (period < 2 * settings.step)
    throw setting_error("electrophysiology.step", "must be well below the period of the beat.");
  const Layout layout{
      settings, anatomy, microstructure, zones, {anatomy.mesh.cells, anatomy.mesh.n_points()}};
  ConductionPlan plan{.zone_reach = std::vector<ZoneReach>(zones.zones.size())};
  add_domain("atria", {Region::LA, Region::RA}, settings.atria, layout, plan);
  add_domain("ventricles", {Region::LV, Region::RV}, settings.ventricles, layout, plan);
  add_domain("tissue", {Region::tissue}, settings.tissue, layout, plan);
  if (plan.domains.empty())
    throw setting_error("electrophysiology",
                        "is given, but the mesh has no myocardium; map labels of the mesh "
                        "to a chamber or to `tissue`.");
  for (std::size_t z = 0; z < zones.zones.size(); ++z)
    refuse_idle_changes(zones.zones[z], plan.zone_reach[z]);
  place_stimuli(settings, period, anatomy, layout.cells_of, plan);
  place_probes(settings.probes, anatomy.mesh, plan);
  if (settings.ecg)
    plan.electrodes = ecg::place_electrodes("electrophysiology.ecg", *settings.ecg, anatomy);
  return plan;
}

} // namespace heart_em
