#include "heart/wall_motion.h"

#include "base/units.h"

#include <numbers>

namespace heart_em {
namespace {

/// The slices, as shares of the way from the apex to the base.
constexpr Range apical{0.1, 0.3}, middle{0.4, 0.65}, basal{0.7, 0.85};
constexpr double apex_reach = 0.1;

const Vec3 &base_of(const Anatomy &anatomy) {
  return anatomy.landmarks.at(anatomy.landmarks.contains("mitral_valve") ? "mitral_valve" : surface::base);
}

std::vector<bool> points_of(const Anatomy &anatomy, Region region) {
  std::vector<bool> holds(anatomy.mesh.n_points());
  for (Index c = 0; c < anatomy.mesh.cells.size(); ++c)
    if (anatomy.regions[c] == region)
      for (const Index point : anatomy.mesh.cells[c])
        holds[point] = true;
  return holds;
}

/// Where a ventricle's wall meets its inflow valve, or the cut of a truncated one.
std::vector<Index> ring_of(const Anatomy &anatomy, Region ventricle, Region valve) {
  std::vector<bool> on_top = points_of(anatomy, valve);
  if (anatomy.surfaces.contains(surface::base))
    for (const Index f : anatomy.surfaces.at(surface::base))
      for (const Index point : anatomy.mesh.faces[f])
        on_top[point] = true;
  const std::vector<bool> in_wall = points_of(anatomy, ventricle);
  std::vector<Index> ring;
  for (Index point = 0; point < anatomy.mesh.n_points(); ++point)
    if (in_wall[point] && on_top[point])
      ring.push_back(point);
  return ring;
}

} // namespace

bool WallMotion::applies_to(const Anatomy &anatomy) {
  return anatomy.landmarks.contains("lv_apex") &&
         (anatomy.landmarks.contains("mitral_valve") || anatomy.landmarks.contains(surface::base));
}

WallMotion::WallMotion(const Anatomy &anatomy, const Solid &solid)
    : part_(solid.part()), rule_(solid.quadrature()),
      centre_(Element::of_cells(anatomy.mesh).quadrature(1).front()), apex_(anatomy.landmarks.at("lv_apex")),
      axis_(normalized(base_of(anatomy) - apex_)) {
  const double length = norm(base_of(anatomy) - apex_);
  const auto height = [&](const Vec3 &x) { return dot(x - apex_, axis_) / length; };
  add_marker("mitral", ring_of(anatomy, Region::LV, Region::mitral_valve));
  add_marker("tricuspid", ring_of(anatomy, Region::RV, Region::tricuspid_valve));

  std::vector<Index> at_apex;
  const std::vector<bool> in_wall = points_of(anatomy, Region::LV);
  for (Index point = 0; point < anatomy.mesh.n_points(); ++point) {
    const Vec3 &x = anatomy.mesh.points[point];
    if (in_wall[point] && norm(x - apex_) < apex_reach * length)
      at_apex.push_back(point);
    const Index local = part_.local_point(point);
    if (in_wall[point] && local >= 0 && local < part_.n_owned &&
        (apical.holds(height(x)) || basal.holds(height(x))))
      (apical.holds(height(x)) ? apical_slice_ : basal_slice_).push_back(local);
  }
  add_marker("apex", at_apex);

  const Mesh &mesh = part_.mesh;
  for (auto [c, end] = part_.cells_of(Region::LV); c < end; ++c)
    if (const Vec3 x = position_at(centre_, mesh.points, mesh.cells[c]); middle.holds(height(x))) {
      const Mat3 tangents = tangents_at(centre_, mesh.points, mesh.cells[c]);
      const Vec3 round = normalized(cross(axis_, x - apex_));
      middle_slice_.push_back(
          {c, inverse(tangents), {{cross(round, axis_), round, axis_}}, determinant(tangents)});
    }
}

void WallMotion::add_marker(std::string name, const std::vector<Index> &whole_points) {
  if (whole_points.empty())
    return;
  Marker &marker = markers_.emplace_back(Marker{std::move(name)});
  for (const Index point : whole_points)
    if (const Index local = part_.local_point(point); local >= 0 && local < part_.n_owned)
      marker.points.push_back(local);
}

std::vector<std::string> WallMotion::names() const {
  std::vector<std::string> names;
  names.reserve(markers_.size());
  for (const Marker &marker : markers_)
    names.push_back("descent_" + marker.name + "_mm");
  names.insert(names.end(), {"stretch_radial", "stretch_circumferential", "stretch_longitudinal",
                             "wall_thickness_ratio", "twist_deg", "V_myocardium_mL"});
  return names;
}

/// The angle about the axis that best turns the points, about their centre, to where they are now.
double WallMotion::turn(const std::vector<Index> &points, const std::vector<Vec3> &positions) const {
  const auto across = [&](const Vec3 &x) { return x - dot(x, axis_) * axis_; };
  struct {
    double count = 0, sine = 0, cosine = 0;
    Vec3 from, to;
  } sums;
  for (const Index point : points) {
    const Vec3 from = across(part_.mesh.points[point]), to = across(positions[point]);
    sums = {sums.count + 1, sums.sine + dot(cross(from, to), axis_), sums.cosine + dot(from, to),
            sums.from + from, sums.to + to};
  }
  part_.ranks.sum({&sums.count, sizeof sums / sizeof(double)});
  return std::atan2(sums.count * sums.sine - dot(cross(sums.from, sums.to), axis_),
                    sums.count * sums.cosine - dot(sums.from, sums.to));
}

std::vector<double> WallMotion::measure(const std::vector<Vec3> &positions) const {
  const Mesh &mesh = part_.mesh;
  std::vector<double> values;
  for (const Marker &marker : markers_) {
    double sums[2] = {0, static_cast<double>(marker.points.size())};
    for (const Index point : marker.points)
      sums[0] += dot(mesh.points[point] - positions[point], axis_);
    part_.ranks.sum(sums);
    values.push_back(sums[0] / sums[1] / units::mm);
  }

  double sums[5] = {};
  for (const SliceCell &cell : middle_slice_) {
    const Mat3 images =
        cell.directions * (cell.inverse_tangents * tangents_at(centre_, positions, mesh.cells[cell.cell]));
    for (int i = 0; i < 3; ++i)
      sums[i] += cell.volume * norm(images[i]);
    sums[3] += cell.volume * dot(images[0], normalized(cross(images[1], images[2])));
    sums[4] += cell.volume;
  }
  part_.ranks.sum(sums);
  for (int i = 0; i < 4; ++i)
    values.push_back(sums[i] / sums[4]);
  values.push_back((turn(basal_slice_, positions) - turn(apical_slice_, positions)) * 180 / std::numbers::pi);

  double muscle = 0;
  for (Index c = 0, end = part_.cells_of(Region::tissue).second; c < end; ++c)
    for (const ShapePoint &shape : rule_)
      muscle +=
          shape.weight * determinant(mesh.cells.width == 4 ? edge_matrix(positions, mesh.cells[c])
                                                           : tangents_at(shape, positions, mesh.cells[c]));
  values.push_back(part_.ranks.sum(muscle) / units::mL);
  return values;
}

} // namespace heart_em
