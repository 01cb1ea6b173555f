#include "anatomy/rules.h"

namespace heart_em {
namespace {

using enum Region;

/// The places of the guides. After the transmural direction, each field has its value and its gradient.
enum Guide { transmural = 0, psi_ab = 3, psi_v = 7, psi_r = 11, psi_w = 15 };

/// The points of the roof next to the plane through the valve and both venae cavae.
std::vector<Index> top_line(const Mesh &wall, const Vec3 &valve, const Veins &cavae, const Vec3 &normal) {
  const Vec3 superior = cavae.low.centre - valve;
  const Vec3 inferior = cavae.high.centre - valve;
  const Vec3 turn = cross(superior, inferior);
  const auto is_roof = [&](const Vec3 &x) {
    return dot(cross(superior, x), turn) > 0 && dot(cross(x, inferior), turn) > 0 &&
           norm(x) > 0.7 * std::min(norm(superior), norm(inferior));
  };
  const auto offset = [&](Index point) { return dot(wall.points[point] - valve, normal); };
  std::vector<Index> line;
  for (Index cell = 0; cell < wall.cells.size(); ++cell) {
    const auto [low, high] = std::ranges::minmax(wall.cells[cell], {}, offset);
    const Index nearest = best_of(wall.cells[cell], [&](Index point) { return -std::abs(offset(point)); });
    if (offset(low) <= 0 && offset(high) >= 0 && is_roof(wall.points[nearest] - valve))
      line.push_back(nearest);
  }
  return line;
}

std::pair<Guide, Bundle> left_bundle(std::span<const double> psi, const LeftAtrialThresholds &limit) {
  if (psi[psi_r] >= limit.mitral_ring)
    return {psi_r, Bundle::mitral_ring};
  if (psi[psi_v] < limit.left_veins)
    return {psi_v, Bundle::left_veins};
  if (psi[psi_v] > limit.right_veins)
    return {psi_v, Bundle::right_veins};
  return {psi_ab, Bundle::left_atrial_body};
}

std::pair<Guide, Bundle> right_bundle(std::span<const double> psi, const RightAtrialThresholds &limit) {
  const bool is_upper = psi[psi_r] < limit.roof;
  const double w = psi[psi_w];
  if (psi[psi_r] >= limit.tricuspid_ring)
    return {psi_r, Bundle::tricuspid_ring};
  if (is_upper && w >= limit.crista_from && w <= limit.crista_to)
    return {psi_w, Bundle::crista_terminalis};
  if (psi[psi_v] >= limit.inferior_cava)
    return {psi_v, Bundle::inferior_cava};
  if (psi[psi_v] <= limit.superior_cava)
    return {psi_v, Bundle::superior_cava};
  if (is_upper && w < limit.crista_from)
    return {psi_ab, Bundle::lateral_wall};
  if (is_upper && w < limit.intercaval)
    return {psi_v, Bundle::intercaval};
  if (is_upper && w <= limit.upper_septum)
    return {psi_w, Bundle::upper_septum};
  return w >= 0 ? std::pair{psi_r, Bundle::lower_septum} : std::pair{psi_ab, Bundle::isthmus};
}

} // namespace

void guide_atrium(Wall &wall, const HeartParts &parts, std::span<const double> depth) {
  const bool is_left = wall.region == LA;
  const std::string tip = is_left ? "la_appendage" : "ra_appendage";
  const auto ring = parts.valve_ring(is_left ? mitral_valve : tricuspid_valve, wall.region);
  const auto veins = parts.veins(wall.region);
  const auto axes = parts.axes();
  if (!ring || !veins || !axes || !parts.has(tip))
    throw rule_error(wall.region,
                     "its valve, two or more open veins or separate vein_caps, and the landmark " + tip);
  const Mesh &mesh = wall.part.mesh;
  const IndexSet valve = points_in(wall.part, ring->rim);
  const IndexSet low = points_in(wall.part, veins->low.rim);
  const IndexSet high = points_in(wall.part, veins->high.rim);
  const auto stump = is_left ? parts.cut_appendage() : std::nullopt;
  const IndexSet appendage =
      stump ? points_in(wall.part, stump->rim)
            : patch_at(wall.part, parts.anatomy().landmarks.at(tip), 0.15 * ring->radius);

  append_guides(wall, point_gradients(mesh, depth));
  const auto add_field = [&, laplace = Laplace(mesh)](std::initializer_list<Laplace::Fixed> conditions) {
    const std::vector<double> field = laplace.solve(conditions);
    append_guides(wall, field);
    append_guides(wall, point_gradients(mesh, field));
  };
  add_field({{appendage, -1}, {low, 0}, {high, 2}, {valve, 1}});
  if (is_left) {
    add_field({{low, 0}, {high, 1}});
    add_field({{appendage, 0}, {low, 0}, {high, 0}, {valve, 1}});
    return;
  }

  Vec3 septal = cross(veins->low.centre - ring->centre, veins->high.centre - ring->centre);
  if (dot(septal, axes->left) < 0)
    septal = -septal;
  const std::vector<Index> top = top_line(mesh, ring->centre, *veins, septal);
  if (top.empty())
    throw rule_error(RA, "a roof between the venae cavae");
  IndexSet septal_half = valve;
  std::erase_if(septal_half, [&](Index point) { return dot(mesh.points[point] - ring->centre, septal) < 0; });
  add_field({{appendage, 0}, {low, 0}, {high, 1}});
  add_field({{top, 0}, {valve, 1}});
  add_field({{top, 0}, {valve, -1}, {septal_half, 1}});
}

std::map<std::string, std::span<const float>> atrial_fields(const Wall &wall) {
  std::map<std::string, std::span<const float>> fields;
  for (const auto &[name, guide] :
       {std::pair{"psi_ab", psi_ab}, {"psi_v", psi_v}, {"psi_r", psi_r}, {"psi_w", psi_w}})
    if (std::size_t(guide) < wall.guides.size())
      fields[name] = wall.guides[guide];
  return fields;
}

std::pair<Mat3, Bundle> atrial_frame(Region atrium, std::span<const double> guides,
                                     const FibreSettings &settings) {
  const auto [field, bundle] =
      atrium == LA ? left_bundle(guides, settings.left_atrium) : right_bundle(guides, settings.right_atrium);
  return {wall_frame(vector_at(guides, transmural), vector_at(guides, field + 1), 0, 0), bundle};
}

} // namespace heart_em
