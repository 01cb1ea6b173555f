#include "anatomy/heart_parts.h"

#include "anatomy/pools.h"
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

double surface_area(const Mesh &mesh, std::span<const Index> faces) {
  double area = 0;
  for (const Index face : faces)
    area += norm(face_area(mesh, face));
  return area;
}

double cavity_volume(const Mesh &mesh, std::span<const Index> faces) {
  return pool_of(mesh, {faces.begin(), faces.end()}).volume;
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
  const auto [upstream, downstream] = sides_of(valve);
  if (rim.empty() && has(chamber))
    rim = with(chamber == upstream ? downstream : upstream);
  if (!rim.empty())
    return orifice(std::move(rim));
  const bool is_inflow = is_atrium(upstream);
  const std::vector<Orifice> open = openings(is_atrium(chamber) || !is_inflow ? upstream : downstream);
  if (is_atrium(chamber) ? open.empty() : open.size() != 2)
    return {};
  return open[is_inflow ? 0 : 1];
}

std::vector<Orifice> HeartParts::openings(Region chamber) const {
  std::vector<Orifice> orifices;
  for (Opening &opening : pool_of(mesh(), faces(name(chamber))).openings)
    orifices.push_back(orifice(std::move(opening.rim)));
  return orifices;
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

} // namespace heart_em
