#include "models/ionic/cell_registration.h"

namespace heart_em::ionic {
namespace {

/// Human atrial cell of Courtemanche, Ramirez and Nattel, Am J Physiol 275:H301, 1998, with the names and
/// numbers of its CellML version by Penny Noble. Units: ms, mV, mM, um^3, pF; membrane currents in A/F.
///
/// Unlike there, potassium carries the stimulus. Otherwise K_i falls with every beat, and never settles.
struct Crn {
  // clang-format off
  enum Variable { m, h, j, oa, oi, ua, ui, xr, xs, d, f, w, f_Ca, u, v, Na_i, K_i, Ca_i, Ca_rel, Ca_up, n_variables };
  enum Factor { K1, Kur, Kr, NaK, NaCa_outward, NaCa_inward, n_factors };
  static constexpr std::array names{"V", "m", "h", "j", "oa", "oi", "ua", "ui", "xr", "xs", "d", "f", "w",
                                    "f_Ca", "u", "v", "Na_i", "K_i", "Ca_i", "Ca_rel", "Ca_up"};
  static constexpr std::array<double, names.size()> initial{
      -81.18, 0.002908, 0.9649, 0.9775, 0.03043, 0.9992, 0.004966, 0.9986, 3.296e-5, 0.01869, 0.0001367,
      0.9996, 0.9992, 0.7755, 2.35e-112, 1, 11.17, 139, 0.0001013, 1.488, 1.488};
  // clang-format on
  static constexpr int n_voltage_gates = f_Ca, n_gates = Na_i;
  static constexpr PacingPulse pulse{.amplitude = 20, .duration = 2};

  double R = 8.3143, T = 310, F = 96.4867, Cm = 100, V_cell = 20100;
  double Na_o = 140, K_o = 5.4, Ca_o = 1.8;
  double g_Na = 7.8, g_K1 = 0.09, g_to = 0.1652, g_Kr = 0.029411765, g_Ks = 0.12941176, K_Q10 = 3;
  double g_Ca_L = 0.12375, tau_f_Ca = 2, g_B_Na = 0.0006744375, g_B_Ca = 0.001131, g_B_K = 0;
  double i_NaK_max = 0.59933874, Km_Na_i = 10, Km_K_o = 1.5, i_CaP_max = 0.275;
  double I_NaCa_max = 1600, K_mNa = 87.5, K_mCa = 1.38, K_sat = 0.1, gamma = 0.35;
  double K_rel = 30, tau_u = 8, tau_tr = 180, I_up_max = 0.005, K_up = 0.00092, Ca_up_max = 15;
  double CMDN_max = 0.05, TRPN_max = 0.07, CSQN_max = 10, Km_CMDN = 0.00238, Km_TRPN = 0.0005, Km_CSQN = 0.8;

  std::vector<CellConstant> bind_constants() {
    return {{"g_Na", &g_Na, non_negative},
            {"g_K1", &g_K1, non_negative},
            {"g_to", &g_to, non_negative},
            {"g_Kr", &g_Kr, non_negative},
            {"g_Ks", &g_Ks, non_negative},
            {"g_Ca_L", &g_Ca_L, non_negative},
            {"g_B_Na", &g_B_Na, non_negative},
            {"g_B_Ca", &g_B_Ca, non_negative},
            {"g_B_K", &g_B_K, non_negative},
            {"i_NaK_max", &i_NaK_max, non_negative},
            {"I_NaCa_max", &I_NaCa_max, non_negative},
            {"i_CaP_max", &i_CaP_max, non_negative},
            {"K_sat", &K_sat, non_negative},
            {"K_rel", &K_rel, non_negative},
            {"I_up_max", &I_up_max, non_negative},
            {"CMDN_max", &CMDN_max, non_negative},
            {"TRPN_max", &TRPN_max, non_negative},
            {"CSQN_max", &CSQN_max, non_negative},
            {"R", &R},
            {"T", &T},
            {"F", &F},
            {"Cm", &Cm},
            {"V_cell", &V_cell},
            {"Na_o", &Na_o},
            {"K_o", &K_o},
            {"Ca_o", &Ca_o},
            {"K_Q10", &K_Q10},
            {"Km_Na_i", &Km_Na_i},
            {"Km_K_o", &Km_K_o},
            {"K_mNa", &K_mNa},
            {"K_mCa", &K_mCa},
            {"tau_f_Ca", &tau_f_Ca},
            {"tau_u", &tau_u},
            {"tau_tr", &tau_tr},
            {"K_up", &K_up},
            {"Ca_up_max", &Ca_up_max},
            {"Km_CMDN", &Km_CMDN},
            {"Km_TRPN", &Km_TRPN},
            {"Km_CSQN", &Km_CSQN},
            {"gamma", &gamma, {0, 1}}};
  }

  static void sodium_gates(double V, std::span<Gate<double>> gate) {
    gate[m] = gate_of_rates(3.2 * bernoulli(-0.1 * (V + 47.13)), 0.08 * exp(-V / 11));
    if (V < -40) {
      gate[h] = gate_of_rates(0.135 * exp((V + 80) / -6.8), 3.56 * exp(0.079 * V) + 310000 * exp(0.35 * V));
      gate[j] = gate_of_rates((-127140 * exp(0.2444 * V) - 3.474e-5 * exp(-0.04391 * V)) * (V + 37.78) *
                                  falling(0.311 * (V + 79.23)),
                              0.1212 * exp(-0.01052 * V) * falling(-0.1378 * (V + 40.14)));
    } else {
      gate[h] = gate_of_rates(0, falling((V + 10.66) / -11.1) / 0.13);
      gate[j] = gate_of_rates(0, 0.3 * exp(-2.535e-7 * V) * falling(-0.1 * (V + 32)));
    }
  }

  static void calcium_gates(double V, std::span<Gate<double>> gate) {
    const double x_d = (V + 10) / -6.24, x_w = (V - 7.9) / -5;
    gate[d] = {falling((V + 10) / -8), falling(x_d) / (0.035 * 6.24 * bernoulli(x_d))};
    gate[f] = {falling((V + 28) / 6.9), 9 / (0.0197 * exp(-square(0.0337 * (V + 10))) + 0.02)};
    gate[w] = {falling((V - 40) / 17), 6 / (5 * bernoulli(x_w) * (1 + 0.3 * exp(x_w)))};
  }

  void potassium_gates(double V, std::span<Gate<double>> gate) const {
    const double activation =
        0.65 / (exp((V + 10) / -8.5) + exp((V - 30) / -59)) + 0.65 / (2.5 + exp((V + 82) / 17));
    const double rate_oi = 1 / (18.53 + exp((V + 113.7) / 10.95)) + 1 / (35.56 + exp((V + 1.26) / -7.44));
    const double rate_ui = 1 / (21 + exp((V - 185) / -28)) + exp((V - 158) / 16);
    gate[oa] = {falling((V + 20.47) / -17.54), 1 / (K_Q10 * activation)};
    gate[oi] = {falling((V + 43.1) / 5.3), 1 / (K_Q10 * rate_oi)};
    gate[ua] = {falling((V + 30.3) / -9.6), 1 / (K_Q10 * activation)};
    gate[ui] = {falling((V - 99.45) / 27.48), 1 / (K_Q10 * rate_ui)};

    const double rate_xr =
        0.0003 * 5 * bernoulli((V + 14.1) / -5) + 7.3898e-5 * 5.1237 * bernoulli((V - 3.3328) / 5.1237);
    const double rate_xs = 4e-5 * 17 * bernoulli((V - 19.9) / -17) + 3.5e-5 * 9 * bernoulli((V - 19.9) / 9);
    gate[xr] = {falling((V + 14.1) / -6.5), 1 / rate_xr};
    gate[xs] = {sqrt(falling((V - 19.9) / -12.7)), 0.5 / rate_xs};
  }

  VoltageTerms<Crn> voltage_terms(double V) const {
    VoltageTerms<Crn> terms;
    sodium_gates(V, terms.gate);
    calcium_gates(V, terms.gate);
    potassium_gates(V, terms.gate);

    auto &factor = terms.factor;
    const double z = V * F / (R * T), sigma = expm1(Na_o / 67.3) / 7;
    factor[K1] = g_K1 * falling(0.07 * (V + 80));
    factor[Kur] = 0.005 + 0.05 * falling((V - 15) / -13);
    factor[Kr] = g_Kr * falling((V + 15) / 22.4);
    factor[NaK] = i_NaK_max * K_o / (K_o + Km_K_o) / (1 + 0.1245 * exp(-0.1 * z) + 0.0365 * sigma * exp(-z));
    const double inward = exp((gamma - 1) * z);
    const double exchange = I_NaCa_max / ((cube(K_mNa) + cube(Na_o)) * (K_mCa + Ca_o) * (1 + K_sat * inward));
    factor[NaCa_outward] = exchange * exp(gamma * z) * Ca_o;
    factor[NaCa_inward] = exchange * inward * cube(Na_o);
    return terms;
  }

  /// The calcium pools and their gates, given the part of the membrane current that triggers release, and
  /// the whole outward calcium current.
  template <typename Number>
  void calcium_rates(const Variables<Crn, Number> &y, const Number &i_trigger, const Number &i_Ca_out,
                     Rates<Crn, Number> &rate) const {
    const double V_i = 0.68 * V_cell, V_rel = 0.0048 * V_cell, V_up = 0.0552 * V_cell;
    const Number i_rel = K_rel * square(y[u]) * y[v] * y[w] * (y[Ca_rel] - y[Ca_i]);
    const Number i_tr = (y[Ca_up] - y[Ca_rel]) * (1 / tau_tr);
    const Number net_uptake = I_up_max * (y[Ca_i] / (y[Ca_i] + K_up) - y[Ca_up] * (1 / Ca_up_max));

    const auto buffering = [](const Number &calcium, double buffer, double K) {
      return buffer * K / square(calcium + K);
    };
    rate.pool[Ca_i] = (V_rel / V_i * i_rel - V_up / V_i * net_uptake - Cm / (2 * V_i * F) * i_Ca_out) /
                      (1 + buffering(y[Ca_i], TRPN_max, Km_TRPN) + buffering(y[Ca_i], CMDN_max, Km_CMDN));
    rate.pool[Ca_rel] = (i_tr - i_rel) / (1 + buffering(y[Ca_rel], CSQN_max, Km_CSQN));
    rate.pool[Ca_up] = net_uptake - V_rel / V_up * i_tr;

    // The flux signal Fn in units of its width, 1.367e-15. Its two thresholds are then 250 and 50.
    const Number Fn = (V_rel * i_rel - Cm / (2 * F) * i_trigger) * (1e-12 / 1.367e-15);
    const Number released = falling(250 - Fn);
    rate.gate[u] = {released, tau_u};
    rate.gate[v] = {falling(Fn - 50), 1.91 + 2.09 * released};
    rate.gate[f_Ca] = {0.00035 / (0.00035 + y[Ca_i]), tau_f_Ca};
  }

  template <typename Number>
  Rates<Crn, Number> rates(const Number &V, const Number &stimulus, const Variables<Crn, Number> &y,
                           const Number *factor) const {
    // Driving forces, V - E.
    const double RTF = R * T / F;
    const Number u_Na = V + RTF * log(y[Na_i] * (1 / Na_o));
    const Number u_K = V + RTF * log(y[K_i] * (1 / K_o));
    const Number u_Ca = V + RTF / 2 * log(y[Ca_i] * (1 / Ca_o));

    const Number i_Na = g_Na * cube(y[m]) * y[h] * y[j] * u_Na;
    const Number i_K1 = factor[K1] * u_K;
    const Number i_to = g_to * cube(y[oa]) * y[oi] * u_K;
    const Number i_Kur = factor[Kur] * cube(y[ua]) * y[ui] * u_K;
    const Number i_Kr = factor[Kr] * y[xr] * u_K;
    const Number i_Ks = g_Ks * square(y[xs]) * u_K;
    const Number i_Ca_L = g_Ca_L * y[d] * y[f] * y[f_Ca] * (V - 65);
    const Number saturation = y[Na_i] * sqrt(y[Na_i]);
    const Number i_NaK = factor[NaK] * saturation / (saturation + Km_Na_i * sqrt(Km_Na_i));
    const Number i_NaCa = factor[NaCa_outward] * cube(y[Na_i]) - factor[NaCa_inward] * y[Ca_i];
    const Number i_CaP = i_CaP_max * y[Ca_i] / (0.0005 + y[Ca_i]);

    // Outward currents by ion.
    const Number sodium = i_Na + g_B_Na * u_Na + 3 * (i_NaK + i_NaCa);
    const Number potassium = i_K1 + i_to + i_Kur + i_Kr + i_Ks + g_B_K * u_K - 2 * i_NaK - stimulus;
    const Number calcium = i_CaP + i_Ca_L + g_B_Ca * u_Ca - 2 * i_NaCa;

    Rates<Crn, Number> rate;
    rate.potential = -(sodium + potassium + calcium);
    const double concentration_per_charge = Cm / (0.68 * V_cell * F);
    rate.pool[Na_i] = -concentration_per_charge * sodium;
    rate.pool[K_i] = -concentration_per_charge * potassium;
    calcium_rates(y, 0.5 * i_Ca_L - 0.2 * i_NaCa, calcium, rate);
    return rate;
  }
};

const Registration crn("crn", Crn{});

} // namespace
} // namespace heart_em::ionic
