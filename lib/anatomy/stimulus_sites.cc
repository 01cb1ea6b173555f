#include "anatomy/derive.h"
#include "base/scalar.h"

#include <numbers>

namespace heart_em {
namespace {

using enum Region;

constexpr double degree = std::numbers::pi / 180;

/// The endocardium of a ventricle in cylindrical coordinates round the left ventricle's long axis.
class Endocardium {
public:
  Endocardium(const Mesh &mesh, const HeartAxes &axes, IndexSet faces, const Vec3 &base)
      : mesh_(mesh), axes_(axes), faces_(std::move(faces)) {
    const auto depth = [&](Index face) { return dot(base - face_centre(mesh, face), axes.basal); };
    length_ = depth(best_of(faces_, depth));
    bottom_ = base - length_ * axes.basal;
  }

  /// The range of angles that the faces cover at a height.
  std::pair<double, double> angles_at(double height) const {
    const auto gap = [&](Index face) { return std::abs(height_of(face) - height); };
    const double reach = gap(std::ranges::min(faces_, {}, gap)) + 0.05;
    IndexSet slice = faces_;
    std::erase_if(slice, [&](Index face) { return gap(face) > reach; });
    const auto [low, high] = std::ranges::minmax(slice, {}, [&](Index face) { return angle_of(face); });
    return {angle_of(low), angle_of(high)};
  }

  /// The point nearest to a height (0 at the apex, 1 at the base) and an angle, on a wall that faces the
  /// axis or on one that faces away from it.
  Vec3 site(double height, double angle, bool faces_axis) const {
    const auto miss = [&](const Vec3 &x) {
      const double turn = std::remainder(angle_at(x) - angle, 360 * degree);
      return square(height_at(x) - height) + square(0.3 * turn);
    };
    const Index face = best_of(faces_, [&](Index f) {
      const Vec3 centre = face_centre(mesh_, f);
      const bool is_wrong_wall = (dot(face_area(mesh_, f), radial(centre)) < 0) != faces_axis;
      return -miss(centre) - (is_wrong_wall ? 1 : 0);
    });
    return mesh_.points[best_of(mesh_.faces[face], [&](Index point) { return -miss(mesh_.points[point]); })];
  }

private:
  Vec3 radial(const Vec3 &x) const { return x - axes_.apex - dot(x - axes_.apex, axes_.basal) * axes_.basal; }
  double height_at(const Vec3 &x) const { return dot(x - bottom_, axes_.basal) / length_; }
  /// 0 in mid-septum, and rising towards the front.
  double angle_at(const Vec3 &x) const {
    return std::atan2(dot(radial(x), axes_.anterior), -dot(radial(x), axes_.left));
  }
  double height_of(Index face) const { return height_at(face_centre(mesh_, face)); }
  double angle_of(Index face) const { return angle_at(face_centre(mesh_, face)); }

  const Mesh &mesh_;
  HeartAxes axes_;
  IndexSet faces_;
  Vec3 bottom_;
  double length_;
};

/// The places of earliest activation that Durrer et al. (1970) describe; the numbers are our defaults.
void add_ventricular_sites(Anatomy &anatomy, const HeartParts &parts, const HeartAxes &axes,
                           std::span<const Index> face_cells) {
  const auto lining = [&](const char *cavity) {
    return faces_on(anatomy, face_cells, parts.faces(cavity), is_ventricle);
  };
  const Endocardium left(anatomy.mesh, axes, lining("LV"), axes.base);
  anatomy.landmarks.emplace("lv_septum", left.site(0.33, 5 * degree, true));
  anatomy.landmarks.emplace("lv_anterior", left.site(0.80, 110 * degree, true));
  anatomy.landmarks.emplace("lv_posterior", left.site(0.40, -95 * degree, true));

  const auto right_base = parts.basal_centre(RV);
  if (!right_base || lining("RV").empty())
    return;
  const Endocardium right(anatomy.mesh, axes, lining("RV"), *right_base);
  const auto site = [&](double height, double towards_front, bool faces_axis) {
    const auto [back, front] = right.angles_at(height);
    return right.site(height, std::lerp(back, front, towards_front), faces_axis);
  };
  anatomy.landmarks.emplace("rv_septum", site(0.50, 0.40, false));
  anatomy.landmarks.emplace("rv_free_wall", site(0.37, 0.65, true));
}

/// Each is the centre of a cell of the atrium, so that it lies in its muscle.
void add_atrial_sites(Anatomy &anatomy, const HeartParts &parts, const HeartAxes &axes,
                      std::span<const Index> face_cells) {
  const Mesh &mesh = anatomy.mesh;
  const auto add = [&](const char *site, Region atrium, const auto &score) {
    const IndexSet lining =
        faces_on(anatomy, face_cells, parts.faces(name(atrium)), [&](Region r) { return r == atrium; });
    if (lining.empty())
      return;
    const Index face = best_of(lining, [&](Index f) { return score(face_centre(mesh, f)); });
    anatomy.landmarks.emplace(site, centroid(mesh.points, mesh.cells[face_cells[face]]));
  };

  if (const auto cavae = parts.veins(RA)) {
    // Where the lateral side of the superior vena cava joins the atrium.
    const Orifice &superior = cavae->low;
    const Vec3 inwards = normalized(surface_centre(mesh, parts.faces("RA")) - superior.centre);
    const Vec3 lateral = normalized(dot(axes.left, inwards) * inwards - axes.left);
    const Vec3 target = superior.centre + superior.radius * (inwards + lateral);
    add("sinus_node", RA, [&](const Vec3 &x) {
      const bool is_in_sleeve = dot(x - superior.centre, lateral) < 1.4 * superior.radius;
      return -norm(x - target) - (is_in_sleeve ? 4 * superior.radius : 0);
    });
  }
  if (!parts.has(LA))
    return;
  const Vec3 centre = surface_centre(mesh, parts.faces("LA"));
  const auto add_towards = [&](const char *site, const Vec3 &direction) {
    add(site, LA, [&](const Vec3 &x) { return dot(normalized(x - centre), direction); });
  };
  add_towards("bachmann_bundle", axes.anterior + 0.3 * axes.basal - 0.5 * axes.left);
  add_towards("fossa_ovalis", parts.has(RA) ? surface_centre(mesh, parts.faces("RA")) - centre : -axes.left);
  add_towards("coronary_sinus", -axes.anterior - 0.5 * axes.basal);
}

} // namespace

void derive_stimulus_sites(Anatomy &anatomy, std::span<const Index> face_cells) {
  const HeartParts parts(anatomy);
  if (const auto axes = parts.axes()) {
    if (parts.has(LV))
      add_ventricular_sites(anatomy, parts, *axes, face_cells);
    add_atrial_sites(anatomy, parts, *axes, face_cells);
  }
}

} // namespace heart_em
