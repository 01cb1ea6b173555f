#pragma once

#include "base/section.h"
#include "models/material/strain.h"

namespace heart_em {

/// Holzapfel and Ogden (2009), in the form of Arostica et al. (2025): an isochoric ground matrix, and
/// fibres and sheets that a smooth switch turns off in compression.
struct HolzapfelOgden {
  static constexpr auto name = "holzapfel_ogden";
  static constexpr auto description = "The orthotropic law of Holzapfel and Ogden.";

  double a = 59, a_f = 18472, a_s = 2481, a_fs = 216;
  double b = 8.023, b_f = 16.026, b_s = 11.12, b_fs = 11.436;
  double switch_steepness = 100;

  void declare(Section &section) {
    section.add("a", a, "Pa", positive, "Stiffness of the ground matrix.");
    section.add("b", b, "", positive, "Exponent of the ground matrix.");
    section.add("a_f", a_f, "Pa", non_negative, "Stiffness of the fibres.");
    section.add("b_f", b_f, "", positive, "Exponent of the fibres.");
    section.add("a_s", a_s, "Pa", non_negative, "Stiffness of the sheets.");
    section.add("b_s", b_s, "", positive, "Exponent of the sheets.");
    section.add("a_fs", a_fs, "Pa", non_negative, "Stiffness in fibre-sheet shear.");
    section.add("b_fs", b_fs, "", positive, "Exponent of the fibre-sheet shear.");
    section.add("switch_steepness", switch_steepness, "", positive,
                "Slope of the switch at zero strain, times 4.");
  }

  template <typename Number>
  Matrix<Number> stress(const Strain<Number> &strain) const {
    const auto [I1, I1_by_strain] = strain.isochoric_trace();
    Matrix<Number> S = a / 2 * bounded_exp<Number>(b * (I1 - 3)) * I1_by_strain;
    S[axis::fibre][axis::fibre] += reinforcement<Number>(a_f, b_f, strain.C[axis::fibre][axis::fibre] - 1);
    S[axis::sheet][axis::sheet] += reinforcement<Number>(a_s, b_s, strain.C[axis::sheet][axis::sheet] - 1);
    const Number I8 = strain.C[axis::fibre][axis::sheet];
    const Number shear = a_fs * I8 * bounded_exp<Number>(b_fs * I8 * I8);
    S[axis::fibre][axis::sheet] += shear;
    S[axis::sheet][axis::fibre] += shear;
    return S;
  }

  /// From the energy (J^2 - 1 - 2 ln J) / 4.
  template <typename Number>
  static Number volumetric_stress(const Number &J) {
    return 0.5 * (J - 1 / J);
  }

private:
  /// Twice the derivative of stiffness/(2 exponent) H(e) (exp(exponent e^2) - 1), where e = I4 - 1.
  template <typename Number>
  Number reinforcement(double stiffness, double exponent, const Number &e) const {
    const Number H = 1 / (1 + bounded_exp<Number>(-switch_steepness * e));
    const Number growth = bounded_exp<Number>(exponent * e * e);
    return stiffness * H * (2 * e * growth + switch_steepness / exponent * (1 - H) * (growth - 1));
  }
};

} // namespace heart_em
