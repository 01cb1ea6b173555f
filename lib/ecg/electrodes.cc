#include "ecg/electrodes.h"

#include "anatomy/heart_parts.h"
#include "base/error.h"
#include "base/units.h"
#include "mesh/element.h"

#include <fmt/format.h>

namespace heart_em::ecg {
namespace {

// Our default adult. Vectors are (to the left, to the front, upwards) in the body.

/// From the middle of the left ventricle's long axis [mm]. The limbs form Einthoven's triangle.
constexpr Electrodes standard_chest{{{-156, 0, 90},
                                     {156, 0, 90},
                                     {0, 0, -180},
                                     {-70, 85, 20},
                                     {-15, 92, 20},
                                     {22, 90, 0},
                                     {60, 78, -20},
                                     {97, 45, -20},
                                     {120, -5, -20}}};
constexpr Vec3 base_to_apex{0.6, 0.5, -0.62};
constexpr Vec3 right_to_left_ventricle{0.66, -0.75, 0.03};
/// The root mean square distance of the ventricles' muscle from the middle of the long axis.
constexpr double standard_size = 45 * units::mm;

double size_of_ventricles(const Anatomy &anatomy, const Vec3 &middle) {
  const Mesh &mesh = anatomy.mesh;
  const ShapePoint centre = Element::of_cells(mesh).quadrature(1).front();
  double moment = 0, volume = 0;
  for (Index c = 0; c < mesh.cells.size(); ++c)
    if (is_ventricle(anatomy.regions[c])) {
      const double weight = determinant(tangents_at(centre, mesh.points, mesh.cells[c]));
      const Vec3 offset = position_at(centre, mesh.points, mesh.cells[c]) - middle;
      moment += weight * dot(offset, offset);
      volume += weight;
    }
  return std::sqrt(moment / volume);
}

/// The standard chest, turned and scaled to fit the heart. It is mirrored if the heart is.
Electrodes chest_round(const Anatomy &anatomy, const HeartAxes &axes) {
  const Vec3 basal = -normalized(base_to_apex);
  const Vec3 left = normalized(right_to_left_ventricle - dot(right_to_left_ventricle, basal) * basal);
  const Vec3 anterior = cross(basal, left); // The body's components are left-handed.
  const Vec3 middle = 0.5 * (axes.apex + axes.base);
  const double scale = size_of_ventricles(anatomy, middle) / standard_size * units::mm;
  Electrodes chest = standard_chest;
  for (Vec3 &x : chest)
    x = middle +
        scale * (dot(x, basal) * axes.basal + dot(x, left) * axes.left + dot(x, anterior) * axes.anterior);
  return chest;
}

/// Within a cell's own size, its quadrature cannot follow the lead field.
bool touches_myocardium(const Anatomy &anatomy, const Vec3 &position) {
  const Mesh &mesh = anatomy.mesh;
  const auto within = [](const Vec3 &a, const Vec3 &b) { return dot(a, a) <= dot(b, b); };
  for (Index c = 0; c < mesh.cells.size(); ++c)
    if (const Vec3 &corner = mesh.points[mesh.cells[c][0]]; is_myocardium(anatomy.regions[c]))
      for (const Index p : mesh.cells[c])
        if (within(position - corner, mesh.points[p] - corner))
          return true;
  return false;
}

} // namespace

Electrodes place_electrodes(const std::string &key, const EcgSettings &settings, const Anatomy &anatomy) {
  std::optional<Electrodes> chest;
  if (std::ranges::count(settings.electrodes, std::optional<Vec3>()) > 0)
    if (const auto axes = HeartParts(anatomy).axes())
      chest = chest_round(anatomy, *axes);

  Electrodes electrodes;
  for (std::size_t i = 0; i < electrodes.size(); ++i) {
    const std::string own_key = fmt::format("{}.electrodes.{}", key, electrode_names[i]);
    if (!settings.electrodes[i] && !chest)
      throw setting_error(own_key, "is missing, and the mesh has no left ventricle to place it by. Give the "
                                   "positions of all nine electrodes.");
    electrodes[i] = settings.electrodes[i] ? *settings.electrodes[i] : (*chest)[i];
    if (touches_myocardium(anatomy, electrodes[i]))
      throw setting_error(
          own_key,
          fmt::format("lies at {}, in the myocardium or within a cell of it. Give a position farther out.",
                      in_mm(electrodes[i])));
  }
  return electrodes;
}

} // namespace heart_em::ecg
