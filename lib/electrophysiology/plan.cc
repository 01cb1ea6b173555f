#include "electrophysiology/plan.h"

#include "base/error.h"

#include <algorithm>
#include <deque>
#include <fmt/format.h>
#include <limits>

namespace heart_em {
namespace {

MyocyteKind checked_kind(const std::string &key, const std::string &model,
                         const std::map<std::string, double> &constants) {
  const std::vector<std::string> names = CellModel::names();
  if (std::ranges::find(names, model) == names.end())
    throw setting_error(
        key + ".cell", fmt::format("is \"{}\", which is no cell model. {}", model, suggestion(model, names)));
  try {
    return {CellModel(model, constants).name(), constants};
  } catch (const Error &error) {
    throw setting_error(key + ".constants", fmt::format("do not fit the model: {}", error.what()));
  }
}

class Planner {
public:
  Planner(const ElectrophysiologySettings &settings, const Anatomy &anatomy,
          const Microstructure &microstructure)
      : cells_of(anatomy.mesh.cells, anatomy.mesh.n_points()), settings_(settings), anatomy_(anatomy),
        mesh_(anatomy.mesh), microstructure_(microstructure) {}

  template <typename Tissue>
  void add_domain(const std::string &name, const std::vector<Region> &regions,
                  const std::optional<Tissue> &given) {
    const std::string key = "electrophysiology." + name;
    DomainPlan domain = domain_of(name, regions);
    if (domain.cells.empty()) {
      if (given)
        throw setting_error(key, "is given, but the mesh has no such myocardium; remove the section, or map "
                                 "labels of the mesh to it.");
      return;
    }
    const Tissue tissue = given.value_or(Tissue());
    domain.spacing = point_spacing(mesh_, domain.cells);
    add_kinds(key, tissue, domain);
    add_conductor(key, tissue.conduction, domain);
    if constexpr (std::is_same_v<Tissue, VentricularSettings>)
      add_fast_layer(key + ".fast_layer", tissue.fast_layer, domain);
    plan.domains.push_back(std::move(domain));
  }

  ConductionPlan plan;
  const Incidence cells_of;

private:
  DomainPlan domain_of(const std::string &name, const std::vector<Region> &regions) const {
    DomainPlan domain{.name = name};
    domain.has_cell.resize(mesh_.cells.size());
    domain.conductor_of_cell.resize(mesh_.cells.size());
    for (const Region region : regions) {
      const std::size_t before = domain.cells.size();
      for (Index c = 0; c < mesh_.cells.size(); ++c)
        if (anatomy_.regions[c] == region) {
          domain.cells.push_back(c);
          domain.has_cell[c] = true;
        }
      if (domain.cells.size() > before)
        domain.regions.push_back(region);
    }
    return domain;
  }

  void add_kinds(const std::string &key, const TissueSettings &tissue, DomainPlan &domain) const {
    domain.kinds = {checked_kind(key, tissue.cell, tissue.constants)};
    domain.kind_of_point.resize(mesh_.n_points());
    if (!tissue.layers.empty() && microstructure_.transmural.size() != mesh_.points.size())
      throw setting_error(key + ".layers",
                          "need a transmural coordinate, which this mesh lacks; remove them.");
    double inner = 0;
    for (std::size_t i = 0; i < tissue.layers.size(); ++i) {
      CellLayerSettings layer = tissue.layers[i];
      const std::string layer_key = fmt::format("{}.layers.{}", key, i);
      if (layer.from <= inner)
        throw setting_error(
            layer_key + ".from",
            fmt::format("must exceed {}: layers are listed from the inside outwards.", inner));
      inner = layer.from;
      layer.constants.insert(tissue.constants.begin(), tissue.constants.end());
      domain.kinds.push_back(checked_kind(layer_key, layer.cell, layer.constants));
      for (Index p = 0; p < mesh_.n_points(); ++p)
        if (microstructure_.transmural[p] >= static_cast<float>(layer.from))
          domain.kind_of_point[p] = static_cast<int>(i) + 1;
    }
  }

  void add_conductor(const std::string &key, const ConductionSettings &conduction, DomainPlan &domain) const {
    if (conduction.conductivity) {
      const double capacity = settings_.surface_to_volume * settings_.capacitance;
      domain.conductors.push_back({key, {}, *conduction.conductivity / capacity});
      return;
    }
    domain.conductors.push_back({key, conduction.velocity.value_or(conduction.default_velocity)});
    if (domain.sample.mesh.points.empty())
      domain.sample = cut_sample(mesh_, cells_of, domain.cells, microstructure_.frames);
    if (domain.sample.length < WaveSample::least_spacings * domain.spacing)
      throw setting_error(
          key + ".velocity",
          fmt::format("cannot be fitted, since the mesh has no straight stretch of {} cells for "
                      "a plane wave; give `conductivity` instead, or a finer mesh.",
                      WaveSample::least_spacings));
  }

  /// The distance from the nearest point of the ventricles' endocardium, as far as `reach` and a cell more.
  std::vector<double> endocardial_depths(const DomainPlan &domain, double reach) const {
    std::vector<double> depths(mesh_.n_points(), std::numeric_limits<double>::infinity());
    std::deque<std::pair<Index, Index>> front; // a point, and its nearest on the endocardium
    const auto offer = [&](Index p, Index source) {
      const double depth = norm(mesh_.points[p] - mesh_.points[source]);
      if (depth < depths[p]) {
        depths[p] = depth;
        if (depth <= reach)
          front.emplace_back(p, source);
      }
    };
    for (const Region ventricle : domain.regions)
      if (const auto faces = anatomy_.surfaces.find(std::string(name(ventricle)));
          faces != anatomy_.surfaces.end())
        for (const Index face : faces->second)
          for (const Index p : mesh_.faces[face])
            offer(p, p);
    for (; !front.empty(); front.pop_front())
      for (const auto [point, source] = front.front(); const Index c : cells_of[point])
        if (domain.has_cell[c])
          for (const Index p : mesh_.cells[c])
            offer(p, source);
    return depths;
  }

  void add_fast_layer(const std::string &key, const FastLayerSettings &layer, DomainPlan &domain) {
    if (layer.thickness == 0)
      return;
    const std::vector<double> depths = endocardial_depths(domain, layer.thickness + 2 * domain.spacing);
    bool has_cells = false;
    for (const Index c : domain.cells) {
      double mean = 0;
      bool touches = false;
      for (const Index p : mesh_.cells[c]) {
        mean += depths[p] / mesh_.cells.width;
        touches |= depths[p] == 0;
      }
      domain.conductor_of_cell[c] = touches || mean <= layer.thickness;
      has_cells |= touches;
    }
    if (has_cells)
      add_conductor(key, layer.conduction, domain);
    else
      plan.warnings.push_back(fmt::format(
          "The ventricles have no endocardium, and so no fast layer. Set {}.thickness to 0 mm to say so.",
          key));
  }

  const ElectrophysiologySettings &settings_;
  const Anatomy &anatomy_;
  const Mesh &mesh_;
  const Microstructure &microstructure_;
};

} // namespace

std::string place_text(const Vec3 &position) {
  return fmt::format("({:.2f}) mm", fmt::join((position / units::mm).entries, ", "));
}

ConductionPlan make_plan(const ElectrophysiologySettings &settings, double period, const Anatomy &anatomy,
                         const Microstructure &microstructure) {
  if (period < 2 * settings.step)
    throw setting_error("electrophysiology.step", "must be well below the period of the beat.");
  Planner planner(settings, anatomy, microstructure);
  planner.add_domain("atria", {Region::LA, Region::RA}, settings.atria);
  planner.add_domain("ventricles", {Region::LV, Region::RV}, settings.ventricles);
  planner.add_domain("tissue", {Region::tissue}, settings.tissue);
  if (planner.plan.domains.empty())
    throw setting_error("electrophysiology",
                        "is given, but the mesh has no myocardium; map labels of the mesh "
                        "to a chamber or to `tissue`.");
  place_stimuli(settings, period, anatomy, planner.cells_of, planner.plan);
  place_probes(settings.probes, anatomy.mesh, planner.plan);
  return std::move(planner.plan);
}

} // namespace heart_em
