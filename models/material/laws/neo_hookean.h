#pragma once

#include "base/section.h"
#include "models/material/strain.h"

namespace heart_em {

/// W = mu/2 (J^(-2/3) tr C - 3), for vessels, valves and caps.
struct NeoHookean {
  static constexpr auto name = "neo_hookean";
  static constexpr auto description = "The isotropic neo-Hookean law.";

  double shear_modulus = 1e6;

  void declare(Section &section) {
    section.add("shear_modulus", shear_modulus, "Pa", positive, "Shear modulus.");
  }

  template <typename Number>
  Matrix<Number> stress(const Strain<Number> &strain) const {
    return shear_modulus / 2 * strain.isochoric_trace().second;
  }

  /// From the energy ((J - 1)^2 + (ln J)^2) / 4.
  template <typename Number>
  static Number volumetric_stress(const Number &J) {
    return 0.5 * (J - 1 + log(J) / J);
  }
};

} // namespace heart_em
