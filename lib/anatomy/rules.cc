#include "anatomy/rules.h"

#include "anatomy/point_finder.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

using enum Region;

/// The part of `v` across the unit vector `axis`, as a unit vector; or any such vector if there is none.
Vec3 unit_across(const Vec3 &v, const Vec3 &axis) {
  const Vec3 rest = v - dot(v, axis) * axis;
  if (norm(rest) > 1e-6 * norm(v))
    return normalized(rest);
  return unit_across(std::abs(axis[1]) < 0.9 ? Vec3{0, 1, 0} : Vec3{0, 0, 1}, axis);
}

/// The points of those of `faces` that belong to the wall's cells, by the wall's numbers.
IndexSet wall_points_on(const HeartParts &parts, const Submesh &wall, const IndexSet &faces) {
  return points_in(wall, points_of(parts.mesh().faces, without(faces, without(faces, wall.faces))));
}

/// Towards its neighbours, too, an atrium's wall has its outer side.
IndexSet atrial_outside(const HeartParts &parts, const Submesh &wall, Region atrium) {
  const Region other = atrium == LA ? RA : LA;
  return united(wall_points_on(parts, wall, united(parts.outer_faces(), parts.faces(name(other)))),
                points_in(wall, parts.shared_points({atrium}, {other, aorta, pulmonary_trunk})));
}

/// The share of the way from the apex to the nearest point of the base.
void measure_height(Wall &wall, const HeartParts &parts) {
  const IndexSet base = parts.ventricular_base();
  if (base.empty() || !parts.has("lv_apex"))
    return;
  const std::vector<Vec3> &points = parts.mesh().points;
  const PointFinder finder(points, base);
  const Vec3 apex = parts.anatomy().landmarks.at("lv_apex");
  for (Index i = 0; i < wall.part.mesh.n_points(); ++i) {
    const Vec3 &x = wall.part.mesh.points[i];
    wall.apicobasal[i] = norm(x - apex) / (norm(x - apex) + norm(points[finder.nearest(x)] - x));
  }
}

std::vector<double> depth_field(const Wall &wall, const HeartParts &parts) {
  const Submesh &part = wall.part;
  if (wall.region == LV)
    return ventricular_side(parts, part, Laplace(part.mesh));
  const bool is_tissue = wall.region == tissue;
  const IndexSet inside =
      wall_points_on(parts, part, parts.faces(is_tissue ? surface::endocardium : name(wall.region)));
  const IndexSet outside = is_tissue ? wall_points_on(parts, part, parts.faces(surface::epicardium))
                                     : atrial_outside(parts, part, wall.region);
  if (inside.empty() || outside.empty())
    return std::vector<double>(part.points.size());
  return Laplace(part.mesh).solve({{outside, 1}, {inside, 0}});
}

} // namespace

std::vector<double> ventricular_side(const HeartParts &parts, const Submesh &wall, const Laplace &laplace) {
  const IndexSet left = wall_points_on(parts, wall, parts.faces("LV"));
  const IndexSet right = wall_points_on(parts, wall, parts.faces("RV"));
  std::vector<double> side =
      laplace.solve({{wall_points_on(parts, wall, parts.outer_faces()), 0}, {right, -1}, {left, 2}});
  if (right.empty()) {
    for (double &value : side)
      value = std::max(value, 0.0);
    return side;
  }
  constexpr double trace = 1e-4;
  const std::vector<double> nearer = laplace.solve({{right, -1}, {left, 2}});
  for (std::size_t i = 0; i < side.size(); ++i)
    side[i] = std::lerp(side[i], nearer[i], trace);
  return side;
}

std::vector<double> measure_wall(Wall &wall, const HeartParts &parts) {
  std::vector<double> field = depth_field(wall, parts);
  for (const double value : field) {
    const double depth = wall.region == LV ? 1 - std::max(value / 2, -value) : value;
    wall.transmural.push_back(std::clamp(depth, 0.0, 1.0)); // Obtuse cells let a harmonic field overshoot.
  }
  wall.apicobasal.resize(field.size());
  if (wall.region == LV)
    measure_height(wall, parts);
  return field;
}

Mat3 frame_from(const Vec3 &fibre, const Vec3 &sheet) {
  const Vec3 f = normalized(fibre);
  const Vec3 s = unit_across(sheet, f);
  return {{f, s, cross(f, s)}};
}

Mat3 wall_frame(const Vec3 &transmural, const Vec3 &longitudinal, double helix, double sheet) {
  const Vec3 out = norm(transmural) > 0 ? normalized(transmural) : Vec3{0, 0, 1};
  const Vec3 up = unit_across(longitudinal, out);
  const Vec3 round = cross(up, out);
  const Vec3 in_wall = std::cos(helix) * up - std::sin(helix) * round;
  return frame_from(std::cos(helix) * round + std::sin(helix) * up,
                    std::sin(sheet) * in_wall + std::cos(sheet) * out);
}

IndexSet points_in(const Submesh &wall, const IndexSet &points) {
  IndexSet own;
  for (const Index point : points)
    if (const auto place = std::ranges::lower_bound(wall.points, point);
        place != wall.points.end() && *place == point)
      own.push_back(place - wall.points.begin());
  return own;
}

IndexSet patch_at(const Submesh &wall, const Vec3 &landmark, double radius) {
  const auto distance = [&](const Vec3 &x) { return norm(x - landmark); };
  const double reach = distance(std::ranges::min(wall.mesh.points, {}, distance)) + radius;
  IndexSet patch;
  for (Index point = 0; point < wall.mesh.n_points(); ++point)
    if (distance(wall.mesh.points[point]) <= reach)
      patch.push_back(point);
  return patch;
}

void append_guides(Wall &wall, std::span<const double> values) {
  wall.guides.emplace_back(values.begin(), values.end());
}

void append_guides(Wall &wall, std::span<const Vec3> vectors) {
  for (int i = 0; i < 3; ++i)
    std::ranges::transform(vectors, wall.guides.emplace_back(vectors.size()).begin(),
                           [&](const Vec3 &v) { return v[i]; });
}

Error rule_error(Region region, const std::string &missing) {
  return setting_error("fibres", fmt::format("cannot follow the rule of the {}, which needs {}. Complete "
                                             "mesh.labels, or give fibre_formula or fibre_field.",
                                             name(region), missing));
}

} // namespace heart_em
