#include "base/error.h"
#include "proposal/survey.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

using enum Region;

/// A ventricle has two valves at most. An atrium has veins as well, in a thin wall.
bool looks_atrial(const Cavity &cavity) {
  double plugged = 0;
  for (const auto &plug : cavity.plugs)
    for (const double area : plug.second)
      plugged += area;
  const bool has_segments = plugged > 0.4 * cavity.area;
  const auto is_wide = [&](const Opening &opening) { return opening.radius() > 0.07 * cavity.radius(); };
  return cavity.thickness < 0.22 * cavity.radius() &&
         (std::ranges::count_if(cavity.openings, is_wide) >= 3 ||
          (!has_segments && !cavity.plugs.empty() && cavity.n_ports() >= 3));
}

/// A furrow on the outside is wide open, and has the walls of real cavities for its own.
bool is_furrow(const Cavity &cavity) {
  double backed = 0;
  for (const double area : cavity.shared)
    backed += area;
  return !cavity.openings.empty() && backed > 0.6 * cavity.area;
}

/// A pit in a solid, such as a mesh of blood for flow. Even in systole, no wall is so thick beside its
/// cavity.
bool is_dimple(const Cavity &cavity) {
  return cavity.thickness > 4 * cavity.radius();
}

void call(Cavity &cavity, Region region, std::string reason) {
  cavity.region = region;
  cavity.reason = std::move(reason);
}

/// Without a valve plate, an atrium and its ventricle are one cavity with a thick and a thin wall.
void refuse_missing_plate(const Survey &survey, const Cavity &cavity) {
  const Part &chief = survey.parts.at(cavity.chief_label);
  for (const auto &[label, faces] : cavity.lining) {
    const Part &part = survey.parts.at(label);
    const double ratio = part.thickness() / chief.thickness();
    const IndexSet junction = without(part.border, without(part.border, chief.border));
    if (cavity.openings.size() >= 3 && (ratio > 2 || ratio < 0.5) && !junction.empty() &&
        surface_area(survey.mesh, faces) > 0.25 * cavity.area)
      throw input_error(fmt::format(
          "the labels {} and {} seem to be an atrium and its ventricle, but nothing parts their cavities "
          "round {}. Add a valve plate there to the mesh, or leave the atria out, as in --label {}=drop.",
          cavity.chief_label, label, in_mm(centroid(survey.mesh.points, junction)),
          ratio < 1 ? label : cavity.chief_label));
  }
}

void name_lone_atria(std::vector<Cavity *> atria, const std::function<std::string(int)> &hint_of) {
  std::ranges::stable_sort(atria, std::greater(), &Cavity::n_ports);
  const auto reason = [](const Cavity &cavity) {
    return fmt::format("a thin-walled cavity with {} valves and veins", cavity.n_ports());
  };
  // The right atrium has a valve, two venae cavae and perhaps a coronary sinus.
  const bool is_left =
      atria.size() > 1 || atria[0]->n_ports() > 4 || mentions(hint_of(atria[0]->chief_label), {"la", "left"});
  call(*atria[0], is_left ? LA : RA, reason(*atria[0]));
  if (atria.size() > 1)
    call(*atria[1], RA, reason(*atria[1]));
}

/// How near another cavity is to a ventricle: by the valves between them, and then by all their common wall.
std::pair<double, double> contact(const Survey &survey, const Cavity &ventricle, const Cavity *other) {
  const std::size_t i = other - survey.cavities.data();
  return {ventricle.valved[i], ventricle.shared[i]};
}

/// Of the cavities behind a ventricle's valves, the atrium is the one with veins, or else the wider valve.
void name_neighbours(const Survey &survey, std::vector<Cavity *> neighbours, const Cavity &ventricle) {
  std::ranges::sort(neighbours, std::greater(), [&](const Cavity *cavity) {
    return std::pair{cavity->n_ports() >= 3, contact(survey, ventricle, cavity)};
  });
  const bool is_left = ventricle.region == LV;
  auto next = neighbours.begin();
  if (next != neighbours.end() && (neighbours.size() > 1 || (*next)->n_ports() >= 3))
    call(**next++, is_left ? LA : RA,
         fmt::format("the cavity with veins beside the {}", name(*ventricle.region)));
  if (next != neighbours.end())
    call(**next, is_left ? aorta : pulmonary_trunk,
         fmt::format("the tube beside the {}", name(*ventricle.region)));
}

} // namespace

void name_cavities(Survey &survey, const std::function<std::string(int)> &hint_of) {
  std::vector<Cavity *> rest;
  for (Cavity &cavity : survey.cavities)
    if (!is_furrow(cavity) && !is_dimple(cavity))
      rest.push_back(&cavity);
  if (rest.empty())
    throw input_error("it has no cavity, closed or open, and so is no heart. If blood fills the cavities, "
                      "leave it out, as in --label 2=drop; if it is all blood, give its segmentation or its "
                      "labelled surface, which get walls. For a piece of tissue, use the region tissue.");
  const double large = 0.25 * rest[0]->volume;
  const auto thickness = [&](const Cavity *cavity) { return cavity->volume > large ? cavity->thickness : 0; };
  Cavity &left = *std::ranges::max(rest, {}, thickness);
  refuse_missing_plate(survey, left);
  if (looks_atrial(left))
    return name_lone_atria(rest, hint_of);
  call(left, LV, rest.size() > 1 ? "the cavity with the thickest wall" : "the only cavity");
  std::erase(rest, &left);

  // A septum is a quarter or more of the left ventricle's lining, and a valve a tenth.
  const auto septum = [&](const Cavity *cavity) { return contact(survey, left, cavity).second; };
  Cavity *right = rest.empty() ? nullptr : std::ranges::max(rest, {}, septum);
  if (right && septum(right) > 0.16 * left.area) {
    call(*right, RV, "the cavity across the septum from the LV");
    std::erase(rest, right);
  } else {
    right = nullptr;
  }

  std::vector<Cavity *> of_left, of_right;
  for (Cavity *cavity : rest)
    if (right && contact(survey, *right, cavity) > contact(survey, left, cavity))
      of_right.push_back(cavity);
    else if (septum(cavity) > 0)
      of_left.push_back(cavity);
  name_neighbours(survey, of_left, left);
  if (right)
    name_neighbours(survey, of_right, *right);
}

} // namespace heart_em
