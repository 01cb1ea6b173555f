#include "anatomy/fibre_settings.h"

#include "base/error.h"
#include "base/formula.h"

namespace heart_em {
namespace {

constexpr Range half_turn{-180, 180};
constexpr Range share{0, 1};
constexpr Range signed_share{-1, 1};

void check_sources(const FibreSettings &settings) {
  if (!settings.fibre_formula.empty() && !settings.fibre_field.empty())
    throw setting_error("fibre_field", "is given together with fibre_formula. Keep one of them.");
  if (!settings.sheet_formula.empty() && settings.fibre_formula.empty())
    throw setting_error("sheet_formula", "is given without fibre_formula. Give both.");
  if (!settings.sheet_field.empty() && settings.fibre_field.empty())
    throw setting_error("sheet_field", "is given without fibre_field. Give both.");
  const FibreSettings usual;
  for (const auto &[key, is_usual] :
       {std::pair{"left_ventricle", settings.left_ventricle == usual.left_ventricle},
        {"right_ventricle", settings.right_ventricle == usual.right_ventricle},
        {"outflow_tracts", settings.outflow_tracts == usual.outflow_tracts},
        {"left_atrium", settings.left_atrium == usual.left_atrium},
        {"right_atrium", settings.right_atrium == usual.right_atrium}})
    if (!is_usual && !settings.follows_rules())
      throw setting_error(key, "has no effect on fibres from a formula or a field. Leave it out.");
  direction_formula(settings.fibre_formula, "fibre_formula");
  direction_formula(settings.sheet_formula, "sheet_formula");
}

} // namespace

std::optional<Formula> direction_formula(const std::string &text, const std::string &key) {
  if (text.empty())
    return {};
  return Formula(text, {"x", "y", "z", "transmural"}, 3, key);
}

void WallAngles::declare(Section &section) {
  section.add(
      "helix_endo", helix_endo, "deg", half_turn,
      "Angle of the fibre to the circumference at the endocardium; positive for a right-handed helix.");
  section.add("helix_epi", helix_epi, "deg", half_turn, "The same at the epicardium.");
  section.add("sheet_endo", sheet_endo, "deg", half_turn,
              "Angle of the sheet to the transmural direction, about the fibre, at the endocardium.");
  section.add("sheet_epi", sheet_epi, "deg", half_turn, "The same at the epicardium.");
}

void LeftAtrialThresholds::declare(Section &section) {
  section.add("mitral_ring", mitral_ring, "", share, "Fibres circle the valve where psi_r is above this.");
  section.add("left_veins", left_veins, "", share, "They circle the left veins where psi_v is below this.");
  section.add("right_veins", right_veins, "", share,
              "They circle the right veins where psi_v is above this.");
}

void RightAtrialThresholds::declare(Section &section) {
  section.add("tricuspid_ring", tricuspid_ring, "", share,
              "Fibres circle the valve where psi_r is above this.");
  section.add("roof", roof, "", share, "The bundles of the upper atrium lie where psi_r is below this.");
  section.add("inferior_cava", inferior_cava, "", share,
              "Fibres circle this vein where psi_v is above this.");
  section.add("superior_cava", superior_cava, "", share,
              "Fibres circle this vein where psi_v is below this.");
  section.add("crista_from", crista_from, "", signed_share,
              "psi_w at the lateral edge of the crista terminalis.");
  section.add("crista_to", crista_to, "", signed_share, "psi_w at its other edge.");
  section.add("intercaval", intercaval, "", signed_share,
              "psi_w at the septal edge of the intercaval bundle.");
  section.add("upper_septum", upper_septum, "", signed_share, "psi_w at the lower edge of the upper septum.");
}

void FibreSettings::declare(Section &section) {
  section.add_section("left_ventricle", left_ventricle, "Angles of the rule in the left ventricle.");
  section.add_section("right_ventricle", right_ventricle, "Angles of the rule in the right ventricle.");
  section.add_section("outflow_tracts", outflow_tracts, "Angles of the rule below the arterial valves.");
  section.add_section("left_atrium", left_atrium, "Where the bundles of the left atrium meet.");
  section.add_section("right_atrium", right_atrium, "Where the bundles of the right atrium meet.");
  section.add("fibre_formula", fibre_formula,
              "The fibre's three components, of any length, in place of the rules: formulas of x, y, z (in "
              "metres) and transmural (0 at the endocardium, 1 at the epicardium), separated by commas.");
  section.add("sheet_formula", sheet_formula, "The same for the sheet. Without it, sheets are transmural.");
  section.add(
      "fibre_field", fibre_field,
      "A vector field of the mesh file, on cells or points, that gives the fibres in place of the rules.");
  section.add("sheet_field", sheet_field, "The same for the sheets. Without it, they are transmural.");
  section.add_check([this] { check_sources(*this); });
}

} // namespace heart_em
