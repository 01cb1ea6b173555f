#pragma once

#include "base/section.h"
#include "models/material/strain.h"

namespace heart_em {

/// Orthotropic myocardium of Usyk et al. (2002): W = c/2 (exp Q - 1), with Q the sum of b_ij E_ij^2.
struct Usyk {
  static constexpr auto name = "usyk";
  static constexpr auto description = "The orthotropic exponential law of Usyk et al.";

  double c = 880;
  double b_ff = 8, b_ss = 6, b_nn = 3, b_fs = 12, b_fn = 3, b_sn = 3;

  void declare(Section &section) {
    section.add("c", c, "Pa", positive, "Scale of the stress.");
    section.add("b_ff", b_ff, "", positive, "Exponent of the fibre strain.");
    section.add("b_ss", b_ss, "", positive, "Exponent of the sheet strain.");
    section.add("b_nn", b_nn, "", positive, "Exponent of the normal strain.");
    section.add("b_fs", b_fs, "", positive, "Exponent of the fibre-sheet shear.");
    section.add("b_fn", b_fn, "", positive, "Exponent of the fibre-normal shear.");
    section.add("b_sn", b_sn, "", positive, "Exponent of the sheet-normal shear.");
  }

  /// The second Piola stress, without the volumetric term.
  template <typename Number>
  Matrix<Number> stress(const Strain<Number> &strain) const {
    const Matrix<Number> E = strain.green();
    const Number fs = b_fs * E[0][1], fn = b_fn * E[0][2], sn = b_sn * E[1][2];
    const Matrix<Number> weighted{
        {{b_ff * E[0][0], fs, fn}, {fs, b_ss * E[1][1], sn}, {fn, sn, b_nn * E[2][2]}}};
    const Number Q = dot(weighted[0], E[0]) + dot(weighted[1], E[1]) + dot(weighted[2], E[2]);
    return c * bounded_exp(Q) * weighted;
  }

  /// The derivative of the volumetric energy (J - 1) ln J / 2, per unit of bulk modulus.
  template <typename Number>
  static Number volumetric_stress(const Number &J) {
    return 0.5 * (log(J) + 1 - 1 / J);
  }
};

} // namespace heart_em
