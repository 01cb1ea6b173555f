#include "anatomy/fibres.h"

#include "anatomy/given_directions.h"
#include "anatomy/rules.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

Wall make_wall(Region region, const HeartParts &parts, const FibreSettings &settings, const MeshFile *file) {
  const Anatomy &anatomy = parts.anatomy();
  Wall wall{region,
            submesh(anatomy.mesh, [&](Index cell) { return wall_of(anatomy.regions[cell]) == region; })};
  const std::vector<double> depth = measure_wall(wall, parts);
  if (!settings.follows_rules()) {
    append_guides(wall, point_gradients(wall.part.mesh, depth));
    wall.fibres = take_directions(wall.part.mesh, file, settings.fibre_field, "fibres.fibre_field");
    wall.sheets = take_directions(wall.part.mesh, file, settings.sheet_field, "fibres.sheet_field");
  } else if (is_ventricle(region)) {
    guide_ventricles(wall, parts, depth);
  } else if (is_atrium(region)) {
    guide_atrium(wall, parts, depth);
  }
  return wall;
}

double value_at(const std::vector<float> &field, const Wall &wall, const CellPlace &place) {
  const auto points = wall.part.mesh.cells[place.cell];
  double sum = 0;
  for (std::size_t a = 0; a < points.size(); ++a)
    sum += place.weights[a] * field[points[a]];
  return sum;
}

/// Calls `visit(place, position)` for the centre of each cell.
void for_each_centre(const Wall &wall, const auto &visit) {
  const Mesh &mesh = wall.part.mesh;
  const ShapePoint centre = Element::of_cells(mesh).quadrature(1)[0];
  for (CellPlace place{0, centre.values}; place.cell < mesh.cells.size(); ++place.cell)
    visit(place, position_at(centre, mesh.points, mesh.cells[place.cell]));
}

} // namespace

struct Fibres::Sampler {
  explicit Sampler(const Fibres &fibres)
      : owner(&fibres),
        fibre_formula(direction_formula(fibres.settings_.fibre_formula, "fibres.fibre_formula")),
        sheet_formula(direction_formula(fibres.settings_.sheet_formula, "fibres.sheet_formula")) {}

  std::span<const double> guides_at(const Wall &wall, const CellPlace &place) {
    guides.clear();
    for (const std::vector<float> &field : wall.guides)
      guides.push_back(value_at(field, wall, place));
    return guides;
  }

  Mat3 given_frame(const Wall &wall, const CellPlace &place, const Vec3 &position) {
    const double transmural = std::clamp(value_at(wall.transmural, wall, place), 0.0, 1.0);
    const auto direction = [&](const std::optional<Formula> &formula, const GivenDirections &field) {
      return formula ? vector_at((*formula)({position[0], position[1], position[2], transmural}), 0)
                     : direction_at(field, wall.part.mesh, place);
    };
    const Vec3 fibre = direction(fibre_formula, wall.fibres);
    if (norm(fibre) == 0)
      throw setting_error(
          fibre_formula ? "fibres.fibre_formula" : "fibres.fibre_field",
          fmt::format("is zero at {}, inside the muscle. Give a direction there.", in_mm(position)));
    const Vec3 sheet = direction(sheet_formula, wall.sheets);
    return frame_from(fibre, norm(sheet) > 0 ? sheet : vector_at(guides_at(wall, place), 0));
  }

  Mat3 frame(const Wall &wall, const CellPlace &place, const Vec3 &position) {
    const FibreSettings &settings = owner->settings_;
    if (!settings.follows_rules())
      return given_frame(wall, place, position);
    if (is_atrium(wall.region))
      return atrial_frame(wall.region, guides_at(wall, place), settings).first;
    return is_ventricle(wall.region) ? ventricular_frame(guides_at(wall, place), settings) : Mat3::identity();
  }

  const Fibres *owner;
  std::optional<Formula> fibre_formula, sheet_formula;
  std::map<Region, CellFinder> finders;
  std::vector<double> guides;
};

Fibres::Fibres(FibreSettings settings, const Anatomy &anatomy, const MeshFile *file)
    : settings_(std::move(settings)), n_points_(anatomy.mesh.n_points()),
      n_cells_(anatomy.mesh.cells.size()) {
  const HeartParts parts(anatomy);
  // The ventricles come last, so that their coordinates hold at points that they share.
  for (const Region region : {Region::tissue, Region::LA, Region::RA, Region::LV})
    if (parts.has(region) || (region == Region::LV && parts.has(Region::RV)))
      walls_.push_back(make_wall(region, parts, settings_, file));
}

Fibres::Sampler &Fibres::sampler() const {
  return sampler_.value ? *sampler_.value : *(sampler_.value = std::make_shared<Sampler>(*this));
}

Microstructure Fibres::microstructure() const {
  Microstructure result{std::vector(n_cells_, Mat3::identity()), std::vector<float>(n_points_),
                        std::vector<float>(n_points_)};
  for (const Wall &wall : walls_) {
    for_each_centre(wall, [&](const CellPlace &place, const Vec3 &position) {
      result.frames[wall.part.cells[place.cell]] = sampler().frame(wall, place, position);
    });
    for (std::size_t i = 0; i < wall.part.points.size(); ++i) {
      result.transmural[wall.part.points[i]] = wall.transmural[i];
      result.apicobasal[wall.part.points[i]] = wall.apicobasal[i];
    }
  }
  return result;
}

std::vector<Bundle> Fibres::bundles() const {
  std::vector<Bundle> result(n_cells_, Bundle::none);
  for (const Wall &wall : walls_)
    if (is_atrium(wall.region) && settings_.follows_rules())
      for_each_centre(wall, [&](const CellPlace &place, const Vec3 &) {
        result[wall.part.cells[place.cell]] =
            atrial_frame(wall.region, sampler().guides_at(wall, place), settings_).second;
      });
  return result;
}

MeshFields Fibres::fields(const Anatomy &anatomy) const {
  const Microstructure structure = microstructure();
  const std::vector<Bundle> bundle_of = bundles();
  MeshFields fields;
  for (const auto &[name, row] : {std::pair{"fibre", 0}, {"sheet", 1}}) {
    MeshField &field = fields.of_cells[name] = {3};
    for (const Mat3 &frame : structure.frames)
      field.values.insert(field.values.end(), frame[row].entries, frame[row].entries + 3);
  }
  for (const Region region : anatomy.regions)
    fields.of_cells["region"].values.push_back(int(region));
  fields.of_points["transmural"].values.assign(structure.transmural.begin(), structure.transmural.end());
  fields.of_points["apicobasal"].values.assign(structure.apicobasal.begin(), structure.apicobasal.end());
  for (const Wall &wall : walls_) {
    if (!is_atrium(wall.region) || !settings_.follows_rules())
      continue;
    std::vector<double> &numbers = fields.of_cells["bundle"].values = std::vector<double>(n_cells_);
    std::ranges::transform(bundle_of, numbers.begin(), [](Bundle bundle) { return int(bundle); });
    for (const auto &[name, values] : atrial_fields(wall)) {
      std::vector<double> &all = fields.of_points[name].values;
      all.resize(n_points_);
      for (std::size_t i = 0; i < values.size(); ++i)
        all[wall.part.points[i]] = values[i];
    }
  }
  return fields;
}

Mat3 Fibres::frame_at(const Vec3 &position, Region region) const {
  if (!is_myocardium(region) || (region == Region::tissue && settings_.follows_rules()))
    return Mat3::identity();
  const auto wall = std::ranges::find(walls_, wall_of(region), &Wall::region);
  if (wall == walls_.end())
    throw setting_error(
        "mesh.labels.regions",
        fmt::format("finds {} in only one of the two meshes. Label both alike.", name(region)));
  const CellFinder &finder = sampler().finders.try_emplace(wall->region, wall->part.mesh).first->second;
  return sampler().frame(*wall, finder.find(position), position);
}

} // namespace heart_em
