#include "shapes/heart.h"

#include "base/units.h"
#include "mesher/islands.h"
#include "mesher/mesher.h"
#include "shapes/bricks.h"
#include "shapes/heart_geometry.h"

#include <algorithm>

namespace heart_em {

namespace {

using namespace heart_geometry;

/// A cavity's faces carry the label of its region, and the parts of the outside these.
enum OuterLabel { pericardium = 21, adipose, artery_wall, rings, base };

/// `unit` is the length of one millimetre of the geometry.
LabelledFunction scaled_body(int (*label_at)(const Vec3 &), double unit, double size) {
  constexpr double solid_volume = 3e5;
  check_cell_count(tetrahedra_in(solid_volume, size / unit), size);
  return {[=](const Vec3 &x) { return label_at(x / unit); }, unit * low, unit * high};
}

int outer_label(const Vec3 &x) {
  if (is_on_ring(x))
    return rings;
  if (is_on_artery(x))
    return artery_wall;
  return is_under_fat(x) ? adipose : pericardium;
}

/// The biventricle's base is at z = 0. Its top is the ventricles' widest part drawn out, rather than their
/// shoulders, so that the cut meets the walls squarely and the cavities keep their volumes.
Ventricles ventricles_below_base(const Vec3 &x) {
  constexpr double drawn_out = 20;
  constexpr double widest = -30;
  const double above = x[2] + drawn_out;
  return Ventricles({x[0], x[1], widest + (above < 0 ? above : 0.3 * above)});
}

int biventricle_label(const Vec3 &x) {
  return x[2] < 0 ? std::max(ventricles_below_base(x).label(), 0) : 0;
}

/// Follows the closed line of the base on which a distance is zero, from a point near it.
std::vector<Vec3> trace_rim(double Ventricles::*surface, Vec3 x, double unit) {
  constexpr double step = 0.5;
  const auto distance = [&](const Vec3 &y) { return ventricles_below_base(y).*surface; };
  const auto slope = [&](const Vec3 &along) {
    return (distance(x + 1e-3 * along) - distance(x - 1e-3 * along)) / 2e-3;
  };
  std::vector<Vec3> line;
  while (line.size() < 10 || norm(line.back() - line.front()) > 1.5 * step * unit) {
    Vec3 gradient;
    for (int i = 0; i < 8; ++i) {
      gradient = {slope({1, 0, 0}), slope({0, 1, 0}), 0};
      x -= distance(x) / dot(gradient, gradient) * gradient;
    }
    line.push_back(unit * x);
    x += step * normalized(cross({0, 0, 1}, gradient));
  }
  line.push_back(line.front());
  return line;
}

int biventricle_face_label(const Vec3 &x) {
  if (x[2] == 0)
    return base;
  const Ventricles distances = ventricles_below_base(x);
  if (-distances.outside < std::min(distances.lv, distances.rv))
    return pericardium;
  return label_of(distances.lv < distances.rv ? Region::LV : Region::RV);
}

} // namespace

void name_regions(LabelledMesh &shape) {
  for (const int label : shape.mesh.cell_labels)
    shape.labels.regions.try_emplace(std::string(region_names[label - 1]), std::vector{label});
}

void complete_valves(Mesh &mesh) {
  std::vector<int> wetted_by(mesh.points.size());
  for (Index f = 0; f < mesh.faces.size(); ++f)
    for (const Index p : mesh.faces[f])
      wetted_by[p] = -mesh.face_labels[f];
  for (Index c = 0; c < mesh.cells.size(); ++c) {
    const auto touches = [&](Region cavity) {
      return std::ranges::any_of(mesh.cells[c], [&](Index p) { return wetted_by[p] == label_of(cavity); });
    };
    for (const Valve &valve : valves())
      if (touches(valve.atrium_or_artery) && touches(valve.ventricle))
        mesh.cell_labels[c] = label_of(valve.region);
  }
}

void HeartShape::declare(Section &section) {
  section.add("scale", scale, "", positive, "A factor on all lengths; 1 is an adult's heart.");
}

LabelledMesh four_chamber_heart(const HeartShape &shape, double size) {
  const double unit = shape.scale * units::mm;
  LabelledMesh heart{mesh_labelled_function(scaled_body(heart_label, unit, size), size), {}};
  Mesh &mesh = heart.mesh;
  complete_valves(mesh);
  absorb_islands(mesh, std::array{label_of(Region::vein_caps)});
  for (Index f = 0; f < mesh.faces.size(); ++f) {
    int &label = mesh.face_labels[f];
    label = label < 0 ? -label : outer_label(centroid(mesh.points, mesh.faces[f]) / unit);
  }

  name_regions(heart);
  heart.labels.surfaces = {{surface::pericardium, {pericardium}},
                           {surface::adipose, {adipose}},
                           {surface::artery_wall, {artery_wall}},
                           {surface::rings, {rings}}};
  for (const Region cavity : cavities)
    heart.labels.surfaces[std::string(name(cavity))] = {label_of(cavity)};
  heart.labels.landmarks = {{"la_appendage", unit * left_appendage_tip()},
                            {"ra_appendage", unit * right_appendage_tip()}};
  return heart;
}

LabelledMesh biventricle(const HeartShape &shape, double size) {
  const double unit = shape.scale * units::mm;
  LabelledFunction body = scaled_body(biventricle_label, unit, size);
  body.creases = {trace_rim(&Ventricles::lv, {26, 0, 0}, unit), trace_rim(&Ventricles::rv, {-63, 0, 0}, unit),
                  trace_rim(&Ventricles::outside, {35, 0, 0}, unit)};
  LabelledMesh ventricles{mesh_labelled_function(body, size), {}};
  Mesh &mesh = ventricles.mesh;
  absorb_islands(mesh);
  // The mesher finds the cut only to within a small share of the size.
  for (Vec3 &x : mesh.points)
    if (x[2] > -0.01 * size)
      x[2] = 0;
  for (Index f = 0; f < mesh.faces.size(); ++f)
    mesh.face_labels[f] = biventricle_face_label(centroid(mesh.points, mesh.faces[f]) / unit);

  name_regions(ventricles);
  ventricles.labels.surfaces = {{"LV", {label_of(Region::LV)}},
                                {"RV", {label_of(Region::RV)}},
                                {surface::pericardium, {pericardium}},
                                {surface::base, {base}}};
  return ventricles;
}

} // namespace heart_em
