#include "anatomy/rules.h"

#include <numbers>

namespace heart_em {
namespace {

using enum Region;

/// The places of the guides: the side field, its gradient, and then for each ventricle its longitudinal
/// direction and the share of the inflow in it.
constexpr int side_guide = 0, gradient_guide = 1, left_guides = 4, right_guides = 8;

void guide_ventricle(Wall &wall, const HeartParts &parts, const Laplace &laplace, Region ventricle) {
  const bool is_left = ventricle == LV;
  const std::string apex_name = is_left ? "lv_apex" : "rv_apex";
  const auto base = parts.basal_centre(ventricle);
  if (!base || !parts.has(apex_name))
    throw rule_error(ventricle, "a valve or the surface base, and the landmark " + apex_name);
  const Vec3 tip = parts.anatomy().landmarks.at(apex_name);
  const IndexSet apex = patch_at(wall.part, tip, 0.04 * norm(tip - *base));
  const auto rising_to = [&](const IndexSet &ring) {
    return point_gradients(wall.part.mesh, laplace.solve({{apex, 0}, {points_in(wall.part, ring), 1}}));
  };

  const auto inflow = parts.valve_ring(is_left ? mitral_valve : tricuspid_valve, ventricle);
  const auto outflow = parts.valve_ring(is_left ? aortic_valve : pulmonary_valve, ventricle);
  if (!inflow || !outflow) {
    append_guides(wall, rising_to(parts.ventricular_base()));
    append_guides(wall, std::vector<double>(wall.part.points.size(), 1));
    return;
  }
  const std::vector<double> share = laplace.solve(
      {{apex, 1}, {points_in(wall.part, inflow->rim), 1}, {points_in(wall.part, outflow->rim), 0}});
  std::vector<Vec3> longitudinal = rising_to(inflow->rim);
  const std::vector<Vec3> to_outflow = rising_to(outflow->rim);
  for (std::size_t i = 0; i < share.size(); ++i)
    longitudinal[i] = share[i] * longitudinal[i] + (1 - share[i]) * to_outflow[i];
  append_guides(wall, longitudinal);
  append_guides(wall, share);
}

} // namespace

void guide_ventricles(Wall &wall, const HeartParts &parts, std::span<const double> side) {
  append_guides(wall, side);
  append_guides(wall, point_gradients(wall.part.mesh, side));
  const Laplace laplace(wall.part.mesh);
  guide_ventricle(wall, parts, laplace, LV);
  if (parts.has(RV))
    guide_ventricle(wall, parts, laplace, RV);
}

Mat3 ventricular_frame(std::span<const double> guides, const FibreSettings &settings) {
  const double side = guides[side_guide];
  const bool is_left = side >= 0 || guides.size() <= right_guides;
  const int own = is_left ? left_guides : right_guides;
  const double depth = std::clamp(is_left ? side / 2 : -side, 0.0, 1.0); // 1 at the endocardium
  const double body = 1 / (1 + std::exp(-20 * (guides[own + 3] - 0.3))); // 0 in the outflow tract

  const WallAngles &wall = is_left ? settings.left_ventricle : settings.right_ventricle;
  const WallAngles &tract = settings.outflow_tracts;
  const auto angle = [&](double WallAngles::*epi, double WallAngles::*endo) {
    return std::numbers::pi / 180 *
           std::lerp(std::lerp(tract.*epi, tract.*endo, depth), std::lerp(wall.*epi, wall.*endo, depth),
                     body);
  };
  return wall_frame((is_left ? -1.0 : 1.0) * vector_at(guides, gradient_guide), vector_at(guides, own),
                    angle(&WallAngles::helix_epi, &WallAngles::helix_endo),
                    angle(&WallAngles::sheet_epi, &WallAngles::sheet_endo));
}

} // namespace heart_em
