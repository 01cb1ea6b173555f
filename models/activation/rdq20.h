#pragma once

#include "base/section.h"
#include "base/units.h"

namespace heart_em {

/// Active tension, and its derivative by stretch for a sudden change of length. Both are nominal, in Pa.
struct ActiveForce {
  double tension, stiffness;
};

/// Parameters of the mean-field force model of Regazzoni, Dede and Quarteroni, PLoS Comput Biol
/// 16:e1008294, 2020. Lengths are in um and calcium in uM. The defaults are their human set at 37 C.
struct Rdq20 {
  double contractility = 22894 * units::kPa; ///< a_XB
  double calcium_factor = 1;

  double SL0 = 2.2, L_A = 1.25, L_M = 1.65, L_B = 0.18;
  double mu = 10, gamma = 12, Q = 2, Kd0 = 0.381, alpha_Kd = -0.571, k_off = 100, k_basic = 13;
  double mu0_fP = 32.653, mu1_fP = 0.778, r0 = 134.31, alpha = 25.184;

  /// The published set.
  static Rdq20 human() { return {}; }
  /// For the calcium of TTP06. The defaults of a heart are fitted from this.
  static Rdq20 ventricular();
  /// The same for the calcium of CRN.
  static Rdq20 atrial();

  void declare(Section &section);

  /// The isometric steady state at this calcium [uM] and stretch.
  ActiveForce steady_force(double calcium, double stretch) const;
};

} // namespace heart_em
