#include "anatomy/heart_parts.h"

#include "base/units.h"
#include "mesh/topology.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

using enum Region;

std::span<const Index> corners_of(const Mesh &mesh, Index face) {
  return mesh.faces[face].first(mesh.faces.width == 3 || mesh.faces.width == 6 ? 3 : 4);
}

/// The two regions between which a valve lies.
std::pair<Region, Region> sides_of(Region valve) {
  if (valve == mitral_valve)
    return {LA, LV};
  if (valve == tricuspid_valve)
    return {RA, RV};
  return valve == aortic_valve ? std::pair{LV, aorta} : std::pair{RV, pulmonary_trunk};
}

} // namespace

IndexSet united(const IndexSet &a, const IndexSet &b) {
  IndexSet result;
  std::ranges::set_union(a, b, std::back_inserter(result));
  return result;
}

IndexSet without(const IndexSet &a, const IndexSet &b) {
  IndexSet result;
  std::ranges::set_difference(a, b, std::back_inserter(result));
  return result;
}

IndexSet points_of(const Connectivity &items, std::span<const Index> chosen) {
  IndexSet points;
  for (const Index i : chosen)
    points.insert(points.end(), items[i].begin(), items[i].end());
  std::ranges::sort(points);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

Vec3 face_area(const Mesh &mesh, Index face) {
  const auto corners = corners_of(mesh, face);
  const auto &x = mesh.points;
  return 0.5 * cross(x[corners[2]] - x[corners[0]], x[corners.back()] - x[corners[1]]);
}

Vec3 face_centre(const Mesh &mesh, Index face) {
  return centroid(mesh.points, corners_of(mesh, face));
}

Vec3 surface_centre(const Mesh &mesh, std::span<const Index> faces) {
  Vec3 moment;
  double total = 0;
  for (const Index face : faces) {
    const double area = norm(face_area(mesh, face));
    moment += area * face_centre(mesh, face);
    total += area;
  }
  return moment / total;
}

double cavity_volume(const Mesh &mesh, std::span<const Index> faces) {
  const Connectivity rim = rim_of(mesh.faces, faces);
  const Vec3 origin = rim.size() > 0 ? centroid(mesh.points, rim.points) : face_centre(mesh, faces[0]);
  double volume = 0;
  for (const Index face : faces)
    volume -= dot(face_centre(mesh, face) - origin, face_area(mesh, face)) / 3;
  return volume;
}

std::string in_mm(const Vec3 &position) {
  return fmt::format("({:.4g}) mm", fmt::join((position / units::mm).entries, ", "));
}

HeartParts::HeartParts(const Anatomy &anatomy) : anatomy_(anatomy), regions_at_(anatomy.mesh.points.size()) {
  for (Index cell = 0; cell < mesh().cells.size(); ++cell) {
    all_regions_ |= bit(anatomy.regions[cell]);
    for (const Index point : mesh().cells[cell])
      regions_at_[point] |= bit(anatomy.regions[cell]);
  }
}

IndexSet HeartParts::shared_points(std::initializer_list<Region> some,
                                   std::initializer_list<Region> others) const {
  IndexSet points;
  for (Index point = 0; point < mesh().n_points(); ++point) {
    const auto is_there = [&](Region region) { return touches(point, region); };
    if (std::ranges::any_of(others, is_there) && std::ranges::any_of(some, is_there))
      points.push_back(point);
  }
  return points;
}

const IndexSet &HeartParts::faces(std::string_view surface) const {
  static const IndexSet none;
  const auto entry = anatomy_.surfaces.find(std::string(surface));
  return entry == anatomy_.surfaces.end() ? none : entry->second;
}

IndexSet HeartParts::outer_faces() const {
  IndexSet inner = united(faces(surface::base), faces(surface::rings));
  for (const Region region : regions_with_cavities)
    inner = united(inner, faces(name(region)));
  IndexSet outer;
  for (Index face = 0; face < mesh().faces.size(); ++face)
    if (!std::ranges::binary_search(inner, face))
      outer.push_back(face);
  return outer;
}

Orifice HeartParts::orifice(IndexSet rim) const {
  Orifice result{{}, centroid(mesh().points, rim)};
  for (const Index point : rim)
    result.radius += norm(mesh().points[point] - result.centre) / double(rim.size());
  result.rim = std::move(rim);
  return result;
}

std::optional<Orifice> HeartParts::valve_ring(Region valve, Region chamber) const {
  const auto with = [&](Region other) {
    return is_ventricle(chamber) ? shared_points({LV, RV}, {other}) : shared_points({chamber}, {other});
  };
  IndexSet rim = with(valve);
  if (const auto [upstream, downstream] = sides_of(valve); rim.empty() && has(chamber))
    rim = with(chamber == upstream ? downstream : upstream);
  return rim.empty() ? std::nullopt : std::optional(orifice(std::move(rim)));
}

IndexSet HeartParts::ventricular_base() const {
  return united(points(surface::base),
                shared_points({LV, RV}, {LA, RA, aorta, pulmonary_trunk, mitral_valve, aortic_valve,
                                         tricuspid_valve, pulmonary_valve, vessel_stubs}));
}

std::optional<Vec3> HeartParts::basal_centre(Region ventricle) const {
  if (const Connectivity rim = rim_of(mesh().faces, faces(name(ventricle))); rim.size() > 0)
    return centroid(mesh().points, rim.points);
  const auto inflow = valve_ring(ventricle == LV ? mitral_valve : tricuspid_valve, ventricle);
  const auto outflow = valve_ring(ventricle == LV ? aortic_valve : pulmonary_valve, ventricle);
  if (inflow && outflow)
    return 0.5 * (inflow->centre + outflow->centre);
  if (inflow)
    return inflow->centre;
  return outflow ? std::optional(outflow->centre) : std::nullopt;
}

std::optional<HeartAxes> HeartParts::axes() const {
  const auto base = basal_centre(LV);
  if (!base || !has("lv_apex"))
    return {};
  HeartAxes axes{anatomy_.landmarks.at("lv_apex"), *base};
  axes.basal = normalized(axes.base - axes.apex);
  const auto across = [&](const Vec3 &v) { return normalized(v - dot(v, axes.basal) * axes.basal); };
  const auto ring = [&](Region valve) { return valve_ring(valve, LV); };

  // A ventricle on its own has no sides but those that its valves or the numbering of its points give it.
  if (!faces("RV").empty())
    axes.left = across(surface_centre(mesh(), faces("LV")) - surface_centre(mesh(), faces("RV")));
  else if (const auto aortic = ring(aortic_valve); aortic && ring(mitral_valve))
    axes.left = across(*base - aortic->centre);
  else
    axes.left = across(mesh().points[ventricular_base().at(0)] - *base);

  axes.anterior = cross(axes.left, axes.basal);
  const auto pulmonary = ring(pulmonary_valve);
  const auto tricuspid = ring(tricuspid_valve);
  if (pulmonary && tricuspid && dot(pulmonary->centre - tricuspid->centre, axes.anterior) < 0)
    axes.anterior = -axes.anterior; // a mirrored heart
  return axes;
}

std::vector<Orifice> HeartParts::vein_orifices(Region atrium) const {
  const Pieces caps = pieces_joined_by_points(
      mesh().cells, mesh().n_points(), [&](Index cell) { return anatomy_.regions[cell] == vein_caps; });
  const IndexSet wetted = points(name(atrium));
  std::vector<Orifice> orifices;
  for (const std::vector<Index> &cap : caps.lists()) {
    IndexSet rim = points_of(mesh().cells, cap);
    const auto n_wetted = rim.size() - without(rim, wetted).size();
    const auto n_wetted_by_other = rim.size() - without(rim, points(atrium == LA ? "RA" : "LA")).size();
    std::erase_if(rim, [&](Index point) { return !touches(point, atrium); });
    if (n_wetted > n_wetted_by_other && !rim.empty())
      orifices.push_back(orifice(std::move(rim)));
  }
  return orifices;
}

std::optional<Veins> HeartParts::veins(Region atrium) const {
  std::vector<Orifice> all = vein_orifices(atrium);
  const auto heart = axes();
  if (all.size() < 2 || !heart)
    return {};
  if (atrium == RA) { // The venae cavae are wider than the coronary sinus.
    std::ranges::sort(all, std::greater(), &Orifice::radius);
    all.resize(2);
  }
  // What a short-axis view calls anterior is, in the body, also upwards.
  Vec3 rising = atrium == RA ? -heart->anterior : -heart->left;
  if (atrium == LA && !faces("RA").empty())
    rising = surface_centre(mesh(), faces("RA")) - surface_centre(mesh(), faces("LA"));
  const auto level = [&](const Orifice &vein) { return dot(vein.centre, rising); };
  std::ranges::sort(all, {}, level);
  IndexSet low = all.front().rim, high = all.back().rim;
  for (std::size_t i = 1; i + 1 < all.size(); ++i) {
    IndexSet &side = 2 * level(all[i]) < level(all.front()) + level(all.back()) ? low : high;
    side = united(side, all[i].rim);
  }
  return Veins{orifice(low), orifice(high)};
}

} // namespace heart_em
