#include "anatomy/derive.h"
#include "anatomy/point_finder.h"

namespace heart_em {
namespace {

using enum Region;

/// The centre of the faces that reach almost as far as the farthest. It depends less on the mesh than that
/// one face would.
Vec3 far_end(const Mesh &mesh, IndexSet faces, const auto &reach) {
  const auto of_face = [&](Index face) { return reach(face_centre(mesh, face)); };
  const double farthest = of_face(best_of(faces, of_face));
  std::erase_if(faces, [&](Index face) { return of_face(face) < farthest - 0.03 * std::abs(farthest); });
  return surface_centre(mesh, faces);
}

Vec3 nearest_point(const Mesh &mesh, const IndexSet &faces, const Vec3 &target) {
  return mesh.points[best_of(points_of(mesh.faces, faces),
                             [&](Index point) { return -norm(mesh.points[point] - target); })];
}

std::optional<Vec3> left_apex(const HeartParts &parts, const IndexSet &epicardium) {
  const Mesh &mesh = parts.mesh();
  const auto base = parts.basal_centre(LV);
  if (!base || epicardium.empty() || parts.faces("LV").empty())
    return {};
  const Vec3 inner = far_end(mesh, parts.faces("LV"), [&](const Vec3 &x) { return norm(x - *base); });
  return mesh.points[best_of(points_of(mesh.faces, epicardium), [&](Index point) {
    return dot(normalized(mesh.points[point] - *base), inner - *base);
  })];
}

/// The point of an atrium's front that lies farthest from its valve, its veins and its neighbours.
std::optional<Vec3> appendage_tip(const HeartParts &parts, const HeartAxes &axes, Region atrium,
                                  const IndexSet &epicardium) {
  const Mesh &mesh = parts.mesh();
  IndexSet attached = parts.shared_points(
      {atrium}, {atrium == LA ? RA : LA, LV, RV, mitral_valve, tricuspid_valve, vein_caps});
  for (const Orifice &opening : parts.openings(atrium))
    attached = united(attached, opening.rim);
  if (epicardium.empty() || attached.empty())
    return {};
  const PointFinder finder(mesh.points, attached);
  const Vec3 centre = surface_centre(mesh, parts.faces(name(atrium)));
  const Vec3 front = normalized(axes.anterior - 0.5 * axes.basal + (atrium == LA ? 0.7 : 0.0) * axes.left);
  return mesh.points[best_of(points_of(mesh.faces, epicardium), [&](Index point) {
    const Vec3 &x = mesh.points[point];
    return dot(x - centre, front) + norm(mesh.points[finder.nearest(x)] - x);
  })];
}

} // namespace

void derive_landmarks(Anatomy &anatomy, std::span<const Index> face_cells) {
  const HeartParts parts(anatomy);
  const Mesh &mesh = anatomy.mesh;
  const auto add = [&](std::string_view name, const std::optional<Vec3> &position) {
    if (position)
      anatomy.landmarks.emplace(name, *position);
  };
  const auto epicardium = [&, outer = parts.outer_faces()](Region chamber) {
    return faces_on(anatomy, face_cells, outer, [&](Region region) { return region == chamber; });
  };

  for (const Region valve : {mitral_valve, aortic_valve, tricuspid_valve, pulmonary_valve})
    if (const auto ring = parts.valve_ring(valve, valve <= aortic_valve ? LV : RV))
      add(name(valve), ring->centre);
  for (const auto &[valve, atrium] : {std::pair{mitral_valve, LA}, {tricuspid_valve, RA}})
    if (const auto ring = parts.valve_ring(valve, atrium))
      add(name(valve), ring->centre);
  if (!parts.faces(surface::base).empty())
    add("base", surface_centre(mesh, parts.faces(surface::base)));
  add("lv_apex", left_apex(parts, epicardium(LV)));

  const auto axes = parts.axes();
  if (!axes)
    return;
  if (const IndexSet outside = epicardium(RV); !outside.empty()) {
    const auto depth = [&](const Vec3 &x) { return dot(axes->base - x, axes->basal); };
    add("rv_apex", nearest_point(mesh, outside, far_end(mesh, parts.faces("RV"), depth)));
  }
  if (const auto stump = parts.cut_appendage())
    add("la_appendage", stump->centre);
  add("la_appendage", appendage_tip(parts, *axes, LA, epicardium(LA)));
  add("ra_appendage", appendage_tip(parts, *axes, RA, epicardium(RA)));
}

} // namespace heart_em
