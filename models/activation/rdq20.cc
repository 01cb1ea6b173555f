#include "models/activation/rdq20.h"

#include "base/error.h"
#include "models/activation/rdq20_kinetics.h"

namespace heart_em {

Rdq20 Rdq20::ventricular() {
  return {.contractility = 1000 * units::MPa,
          .calcium_factor = 0.48,
          .SL0 = 1.9,
          .gamma = 30,
          .Kd0 = 0.36,
          .alpha_Kd = -0.2083,
          .k_off = 8,
          .k_basic = 4,
          .mu0_fP = 32.225,
          .mu1_fP = 0.768};
}

Rdq20 Rdq20::atrial() {
  Rdq20 model = ventricular();
  model.contractility = 300 * units::MPa;
  model.calcium_factor = 1;
  model.gamma = 20;
  model.Kd0 = 0.865;
  model.alpha_Kd = -1.25;
  model.k_off = 180;
  model.k_basic = 20;
  return model;
}

void Rdq20::declare(Section &section) {
  constexpr auto up_to = [](double high) { return Range{.low = 0, .high = high, .excludes_low = true}; };
  section.add("contractility", contractility, "Pa", non_negative,
              "a_XB: tension and active stiffness are proportional to it.");
  section.add("calcium_factor", calcium_factor, "", positive, "Scales the calcium of the ionic model.");
  section.add("SL0", SL0, "um", positive, "Sarcomere length in the stress-free configuration.");
  section.add("L_A", L_A, "um", positive, "Length of a thin filament.");
  section.add("L_M", L_M, "um", positive, "Length of a thick filament.");
  section.add("L_B", L_B, "um", non_negative, "Length of the bare zone of a thick filament.");
  section.add("mu", mu, "", {.low = 1}, "How much more tightly a permissive unit holds calcium.");
  section.add("gamma", gamma, "", {.low = 1, .high = 100}, "Cooperativity of neighbouring units.");
  section.add("Q", Q, "", up_to(100), "Odds that a unit with calcium is permissive, without cooperativity.");
  section.add("Kd0", Kd0, "uM", positive, "Dissociation constant of calcium at a length of 2.15 um.");
  section.add("alpha_Kd", alpha_Kd, "uM/um", any_value, "Change of that constant with sarcomere length.");
  section.add("k_off", k_off, "1/s", positive, "Rate at which troponin releases calcium.");
  section.add("k_basic", k_basic, "1/s", up_to(1000), "Basic rate at which tropomyosin flips.");
  section.add("mu0_fP", mu0_fP, "1/s", positive, "Rate at which crossbridges attach.");
  section.add("mu1_fP", mu1_fP, "1/s", positive, "That rate, times their elongation on attachment.");
  section.add("r0", r0, "1/s", positive, "Rate at which crossbridges detach at constant length.");
  section.add("alpha", alpha, "", non_negative, "Growth of that rate with the stretch rate.");
  section.add_check([this] {
    if (!(L_B < L_A && L_A < L_M && L_M + L_B < 2 * L_A))
      throw setting_error("L_M",
                          "does not fit the other filament lengths. Keep L_B < L_A < L_M < 2 L_A - L_B.");
  });
}

ActiveForce Rdq20::steady_force(double calcium, double stretch) const {
  const rdq20::State<double> state = rdq20::steady_state(*this, calcium, stretch);
  const double scale = contractility * rdq20::overlap(*this, stretch);
  return {.tension = scale * state.moment[1], .stiffness = scale * state.moment[0]};
}

} // namespace heart_em
