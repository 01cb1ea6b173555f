#pragma once

#include "models/material/laws/usyk.h"

namespace heart_em {

/// Guccione et al. (1991), the transversely isotropic case of Usyk's law.
struct Guccione {
  static constexpr auto name = "guccione";
  static constexpr auto description = "The transversely isotropic exponential law of Guccione et al.";

  double c = 2000;
  double b_f = 8, b_t = 2, b_fs = 4;

  void declare(Section &section) {
    section.add("c", c, "Pa", positive, "Scale of the stress.");
    section.add("b_f", b_f, "", positive, "Exponent of the fibre strain.");
    section.add("b_t", b_t, "", positive, "Exponent of the strains across the fibre.");
    section.add("b_fs", b_fs, "", positive, "Exponent of the shears along the fibre.");
  }

  template <typename Number>
  Matrix<Number> stress(const Strain<Number> &strain) const {
    return Usyk{c, b_f, b_t, b_t, b_fs, b_fs, b_t}.stress(strain);
  }

  template <typename Number>
  static Number volumetric_stress(const Number &J) {
    return Usyk::volumetric_stress(J);
  }
};

} // namespace heart_em
