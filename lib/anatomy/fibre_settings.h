#pragma once

#include "base/formula.h"
#include "base/section.h"

#include <string>

namespace heart_em {

/// Helix and sheet angles on the two sides of a ventricular wall [deg].
struct WallAngles {
  double helix_endo, helix_epi, sheet_endo, sheet_epi;

  void declare(Section &section);
  bool operator==(const WallAngles &) const = default;
};

/// Levels of the Laplace fields at which the bundles of the left atrium meet.
struct LeftAtrialThresholds {
  double mitral_ring = 0.65, left_veins = 0.10, right_veins = 0.65;

  void declare(Section &section);
  bool operator==(const LeftAtrialThresholds &) const = default;
};

/// The same for the right atrium.
struct RightAtrialThresholds {
  double tricuspid_ring = 0.90, roof = 0.55, inferior_cava = 0.90, superior_cava = 0.10;
  double crista_from = -0.18, crista_to = -0.10, intercaval = 0.135, upper_septum = 0.35;

  void declare(Section &section);
  bool operator==(const RightAtrialThresholds &) const = default;
};

/// The section `fibres`. The rules apply unless a formula or a field is given.
struct FibreSettings {
  WallAngles left_ventricle{60, -60, 20, -20};
  WallAngles right_ventricle{90, -25, 20, -20};
  WallAngles outflow_tracts{90, 0, 0, 0};
  LeftAtrialThresholds left_atrium;
  RightAtrialThresholds right_atrium;
  std::string fibre_formula, sheet_formula;
  std::string fibre_field, sheet_field;

  void declare(Section &section);
  bool follows_rules() const { return fibre_formula.empty() && fibre_field.empty(); }
  /// For the key of a cache: `pack(settings)`.
  void members(auto &visit) {
    visit(left_ventricle, right_ventricle, outflow_tracts, left_atrium, right_atrium, fibre_formula,
          sheet_formula, fibre_field, sheet_field);
  }
};

/// A formula of x, y, z and transmural that gives a vector; none for an empty text.
std::optional<Formula> direction_formula(const std::string &text, const std::string &key);

} // namespace heart_em
