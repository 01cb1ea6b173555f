#include "mechanics/settings.h"

#include "base/error.h"
#include "base/units.h"

#include <fmt/format.h>
#include <set>

namespace heart_em {

void Support::declare(Section &section) {
  section.add("fixed", fixed, "The components of the displacement that are held at zero, out of x, y and z.");
  section.add("normal_stiffness", normal_stiffness, "Pa/m", non_negative, "Spring along the normal.");
  section.add("normal_damping", normal_damping, "Pa s/m", non_negative, "Dashpot along the normal.");
  section.add("tangential_stiffness", tangential_stiffness, "Pa/m", non_negative,
              "Spring along the surface.");
  section.add("tangential_damping", tangential_damping, "Pa s/m", non_negative, "Dashpot along the surface.");
  section.add_check([this] {
    for (const std::string &component : fixed)
      if (component != "x" && component != "y" && component != "z")
        throw setting_error("fixed",
                            fmt::format("holds \"{}\"; expected a list such as [x, y, z].", component));
    if (std::set(fixed.begin(), fixed.end()).size() == 3 &&
        normal_stiffness + normal_damping + tangential_stiffness + tangential_damping > 0)
      throw setting_error("fixed",
                          "holds all three components, so the springs and dashpots beside it have no effect. "
                          "Remove them, or set this to [].");
  });
}

/// Fitted to the built-in heart; docs/physiology.md says to what.
Materials::Materials() : of_group(names.size()) {
  using namespace units;
  of_group[group_of(Region::LV)] = {Usyk{}, 500 * kPa, 30 * kPa};
  of_group[group_of(Region::RV)] = {Usyk{.c = 1.3 * kPa}, 500 * kPa, 30 * kPa};
  of_group[group_of(Region::LA)] = {Usyk{.c = 0.8 * kPa}};
  of_group[group_of(Region::RA)] = {.law = Usyk{.c = 0.5 * kPa}, .viscosity = 300};
  of_group[group_of(Region::aorta)] = {NeoHookean{250 * kPa}, 1 * MPa};
  of_group[group_of(Region::mitral_valve)] = {NeoHookean{300 * kPa}, 5 * MPa};
  of_group[group_of(Region::vein_caps)] = {NeoHookean{1 * MPa}, 5 * MPa};
}

void Materials::declare(Section &section) {
  constexpr std::array<std::string_view, names.size()> descriptions{
      "The left atrium.",          "The left ventricle.",
      "The right atrium.",         "The right ventricle.",
      "Myocardium of no chamber.", "The aorta and the pulmonary trunk.",
      "The four valve plates.",    "The caps of veins, and solid stumps of vessels."};
  for (std::size_t i = 0; i < names.size(); ++i)
    section.add_section(std::string(names[i]), of_group[i], std::string(descriptions[i]));
}

int Materials::group_of(Region region) {
  constexpr int arteries = 5, valves = 6, caps = 7;
  if (is_myocardium(region))
    return static_cast<int>(region);
  if (region == Region::aorta || region == Region::pulmonary_trunk)
    return arteries;
  return region == Region::vein_caps || region == Region::vessel_stubs ? caps : valves;
}

std::vector<int> Materials::groups_of(std::span<const Index> cells, std::span<const Region> regions) const {
  std::vector<int> groups(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i)
    groups[i] = group_of_cell.empty() ? group_of(regions[i]) : group_of_cell[cells[i]];
  return groups;
}

void NewtonSettings::declare(Section &section) {
  section.add("tolerance", tolerance, "m", {1e-14, 1e-4},
              "A solve ends when Newton's next step moves no point this far.");
  section.add("max_iterations", max_iterations, "", {1}, "A solve that needs more has failed.");
  section.add("keep_factorisation", keep_factorisation,
              "Use one factorisation for many iterations and steps. Off, every iteration makes a new one.");
}

void MechanicsSettings::declare(Section &section) {
  section.add_section("materials", materials, "The passive materials.");
  section.add_map("supports", supports, "What holds each surface, by the surface's name.");
  section.add_choice("time_scheme", time_scheme, {"bdf1", "bdf2"},
                     "Backward differences of first or second order.");
  section.add_section("solver", solver, "Newton's method.");
}

} // namespace heart_em
