#include "anatomy/heart_parts.h"
#include "mesh/topology.h"

// The members of HeartParts that tell left from right, and one vein from another.
namespace heart_em {
namespace {

using enum Region;

Vec3 unit_across(const Vec3 &v, const Vec3 &axis) {
  return normalized(v - dot(v, axis) * axis);
}

Region valve_of(Region atrium) {
  return atrium == LA ? mitral_valve : tricuspid_valve;
}

/// The venae cavae are wider than the coronary sinus.
void keep_cavae(std::vector<Orifice> &veins) {
  std::ranges::sort(veins, std::greater(), &Orifice::radius);
  veins.resize(2);
}

/// From the one to the other of the two veins that lie farthest apart, starting at that nearer to the valve.
Vec3 span_of(const std::vector<Orifice> &veins, const Vec3 &valve) {
  Vec3 span;
  for (const Orifice &a : veins)
    for (const Orifice &b : veins)
      if (norm(a.centre - valve) <= norm(b.centre - valve) && norm(b.centre - a.centre) > norm(span))
        span = b.centre - a.centre;
  return normalized(span);
}

/// Sorts orifices along a direction, and returns how many lie in the lower half of their range.
std::size_t sort_along(std::vector<Orifice> &orifices, const Vec3 &rising) {
  const auto level = [&](const Orifice &vein) { return dot(vein.centre, rising); };
  std::ranges::sort(orifices, {}, level);
  const double middle = (level(orifices.front()) + level(orifices.back())) / 2;
  return std::ranges::count_if(orifices, [&](const Orifice &vein) { return level(vein) < middle; });
}

} // namespace

std::optional<HeartAxes> HeartParts::axes() const {
  if (!has(LV) && !has(RV))
    return atrial_axes();
  const auto base = basal_centre(LV);
  if (!base || !has("lv_apex"))
    return {};
  HeartAxes axes{anatomy_.landmarks.at("lv_apex"), *base};
  axes.basal = normalized(axes.base - axes.apex);
  const auto across = [&](const Vec3 &v) { return unit_across(v, axes.basal); };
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

// The left pulmonary veins lie nearer to their valve than the right ones, and the inferior vena cava nearer
// than the superior one.
std::optional<HeartAxes> HeartParts::atrial_axes() const {
  const Region atrium = has(RA) ? RA : LA;
  const auto valve = valve_ring(valve_of(atrium), atrium);
  std::vector<Orifice> all = vein_orifices(atrium);
  if (!valve || all.size() < 2 || faces(name(atrium)).empty())
    return {};
  const Vec3 centre = surface_centre(mesh(), faces(name(atrium)));
  HeartAxes axes{valve->centre, valve->centre};
  if (atrium == LA) {
    axes.left = -span_of(all, valve->centre);
    axes.basal = unit_across(centre - valve->centre, axes.left);
    axes.anterior = cross(axes.left, axes.basal);
    return axes;
  }
  keep_cavae(all);
  axes.anterior = span_of(all, valve->centre);
  axes.basal = unit_across(0.5 * (all[0].centre + all[1].centre) - valve->centre, axes.anterior);
  axes.left = cross(axes.basal, axes.anterior);
  if (!faces("LA").empty() && dot(surface_centre(mesh(), faces("LA")) - centre, axes.left) < 0)
    axes.left = -axes.left; // a mirrored heart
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
  const auto valve = valve_ring(valve_of(atrium), atrium);
  for (Orifice &opening : openings(atrium))
    if (!valve || opening.rim != valve->rim)
      orifices.push_back(std::move(opening));
  return orifices;
}

Vec3 HeartParts::across_veins(Region atrium, const HeartAxes &heart) const {
  // What a short-axis view calls anterior is, in the body, also upwards.
  if (atrium == RA)
    return -heart.anterior;
  return faces("RA").empty() ? -heart.left
                             : surface_centre(mesh(), faces("RA")) - surface_centre(mesh(), faces("LA"));
}

std::optional<Orifice> HeartParts::cut_appendage() const {
  std::vector<Orifice> all = vein_orifices(LA);
  if (has("la_appendage")) {
    const auto found = std::ranges::find_if(all, [&](const Orifice &opening) {
      return norm(anatomy_.landmarks.at("la_appendage") - opening.centre) < opening.radius;
    });
    return found == all.end() ? std::nullopt : std::optional(*found);
  }
  const auto heart = axes();
  if (all.size() < 5 || !heart || sort_along(all, across_veins(LA, *heart)) < 3)
    return {};
  return all.front();
}

std::optional<Veins> HeartParts::veins(Region atrium) const {
  std::vector<Orifice> all = vein_orifices(atrium);
  if (const auto appendage = atrium == LA ? cut_appendage() : std::nullopt)
    std::erase_if(all, [&](const Orifice &vein) { return vein.rim == appendage->rim; });
  const auto heart = axes();
  if (all.size() < 2 || !heart)
    return {};
  if (atrium == RA)
    keep_cavae(all);
  const std::size_t n_low = std::max<std::size_t>(1, sort_along(all, across_veins(atrium, *heart)));
  IndexSet low, high;
  for (std::size_t i = 0; i < all.size(); ++i) {
    IndexSet &side = i < n_low ? low : high;
    side = united(side, all[i].rim);
  }
  return Veins{orifice(low), orifice(high)};
}

} // namespace heart_em
