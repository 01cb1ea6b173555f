#include "models/ionic/cell_registration.h"

namespace heart_em::ionic {
namespace {

/// Human ventricular cell of ten Tusscher and Panfilov, Am J Physiol 291:H1088, 2006, with the names and
/// numbers of its CellML version by Penny Noble. Units: ms, mV, mM; membrane currents in A/F.
struct Ttp06 {
  // clang-format off
  enum Variable { Xr1, Xr2, Xs, m, h, j, d, f, f2, s, r, fCass, Ca_i, Ca_SR, Ca_ss, R_prime, Na_i, K_i, n_variables };
  enum Factor { CaL_outward, CaL_inward, NaK, NaCa_outward, NaCa_inward, pK, n_factors };
  static constexpr std::array names{"V", "Xr1", "Xr2", "Xs", "m", "h", "j", "d", "f", "f2", "s", "r", "fCass",
                                    "Ca_i", "Ca_SR", "Ca_ss", "R_prime", "Na_i", "K_i"};
  // clang-format on
  static constexpr int n_voltage_gates = fCass, n_gates = Ca_i;
  static constexpr PacingPulse pulse{.amplitude = 52, .duration = 1};

  std::array<double, names.size()> initial;
  bool endocardial = false;

  double R = 8314.472, T = 310, F = 96485.3415;
  double Cm = 0.185, V_c = 0.016404, V_sr = 0.001094, V_ss = 5.468e-5;
  double Na_o = 140, K_o = 5.4, Ca_o = 2;
  double g_Na = 14.838, g_bna = 0.00029, g_CaL = 3.98e-5, g_bca = 0.000592;
  double g_K1 = 5.405, g_Kr = 0.153, g_Ks = 0.392, g_to = 0.294, g_pK = 0.0146, P_kna = 0.03;
  double P_NaK = 2.724, K_mk = 1, K_mNa = 40, g_pCa = 0.1238, K_pCa = 0.0005;
  double K_NaCa = 1000, K_sat = 0.1, alpha = 2.5, gamma = 0.35, Km_Ca = 1.38, Km_Nai = 87.5;
  double V_rel = 0.102, V_xfer = 0.0038, V_leak = 0.00036, Vmax_up = 0.006375, K_up = 0.00025;
  double k1_prime = 0.15, k2_prime = 0.045, k3 = 0.06, k4 = 0.005, EC = 1.5, max_sr = 2.5, min_sr = 1;
  double Buf_c = 0.2, K_buf_c = 0.001, Buf_sr = 10, K_buf_sr = 0.3, Buf_ss = 0.4, K_buf_ss = 0.00025;

  std::vector<CellConstant> bind_constants() {
    return {{"g_Na", &g_Na, non_negative},
            {"g_bna", &g_bna, non_negative},
            {"g_CaL", &g_CaL, non_negative},
            {"g_bca", &g_bca, non_negative},
            {"g_K1", &g_K1, non_negative},
            {"g_Kr", &g_Kr, non_negative},
            {"g_Ks", &g_Ks, non_negative},
            {"g_to", &g_to, non_negative},
            {"g_pK", &g_pK, non_negative},
            {"g_pCa", &g_pCa, non_negative},
            {"P_NaK", &P_NaK, non_negative},
            {"K_NaCa", &K_NaCa, non_negative},
            {"K_sat", &K_sat, non_negative},
            {"P_kna", &P_kna, non_negative},
            {"V_rel", &V_rel, non_negative},
            {"V_xfer", &V_xfer, non_negative},
            {"V_leak", &V_leak, non_negative},
            {"Vmax_up", &Vmax_up, non_negative},
            {"k1_prime", &k1_prime, non_negative},
            {"k2_prime", &k2_prime, non_negative},
            {"k4", &k4, non_negative},
            {"Buf_c", &Buf_c, non_negative},
            {"Buf_sr", &Buf_sr, non_negative},
            {"Buf_ss", &Buf_ss, non_negative},
            {"R", &R},
            {"T", &T},
            {"F", &F},
            {"Cm", &Cm},
            {"V_c", &V_c},
            {"V_sr", &V_sr},
            {"V_ss", &V_ss},
            {"Na_o", &Na_o},
            {"K_o", &K_o},
            {"Ca_o", &Ca_o},
            {"K_mk", &K_mk},
            {"K_mNa", &K_mNa},
            {"K_pCa", &K_pCa},
            {"Km_Ca", &Km_Ca},
            {"Km_Nai", &Km_Nai},
            {"alpha", &alpha},
            {"K_up", &K_up},
            {"k3", &k3},
            {"EC", &EC},
            {"max_sr", &max_sr},
            {"min_sr", &min_sr},
            {"K_buf_c", &K_buf_c},
            {"K_buf_sr", &K_buf_sr},
            {"K_buf_ss", &K_buf_ss},
            {"gamma", &gamma, {0, 1}}};
  }

  static void sodium_gates(double V, std::span<Gate<double>> gate) {
    gate[m] = {square(falling((-56.86 - V) / 9.03)),
               falling((-60 - V) / 5) * 0.1 * (falling((V + 35) / 5) + falling((V - 50) / 200))};
    const double available = square(falling((V + 71.55) / 7.43));
    if (V < -40) {
      const double alpha_h = 0.057 * exp(-(V + 80) / 6.8);
      const double beta_h = 2.7 * exp(0.079 * V) + 310000 * exp(0.3485 * V);
      const double alpha_j = (-25428 * exp(0.2444 * V) - 6.948e-6 * exp(-0.04391 * V)) * (V + 37.78) *
                             falling(0.311 * (V + 79.23));
      const double beta_j = 0.02424 * exp(-0.01052 * V) * falling(-0.1378 * (V + 40.14));
      gate[h] = {available, 1 / (alpha_h + beta_h)};
      gate[j] = {available, 1 / (alpha_j + beta_j)};
    } else {
      gate[h] = {available, 0.13 / (0.77 * falling((V + 10.66) / -11.1))};
      gate[j] = {available, 1 / (0.6 * exp(0.057 * V) * falling(-0.1 * (V + 32)))};
    }
  }

  static void calcium_gates(double V, std::span<Gate<double>> gate) {
    gate[d] = {falling((-8 - V) / 7.5),
               (1.4 * falling((-35 - V) / 13) + 0.25) * 1.4 * falling((V + 5) / 5) + falling((50 - V) / 20)};
    const double hyperpolarised = falling((V + 30) / 10);
    gate[f] = {falling((V + 20) / 7), 1102.5 * exp(-square(V + 27) / 225) + 200 * falling((13 - V) / 10) +
                                          180 * hyperpolarised + 20};
    gate[f2] = {0.67 * falling((V + 35) / 7) + 0.33,
                562 * exp(-square(V + 27) / 240) + 31 * falling((25 - V) / 10) + 80 * hyperpolarised};
  }

  void potassium_gates(double V, std::span<Gate<double>> gate) const {
    gate[Xr1] = {falling((-26 - V) / 7), 450 * falling((-45 - V) / 10) * 6 * falling((V + 30) / 11.5)};
    gate[Xr2] = {falling((V + 88) / 24), 3 * falling((-60 - V) / 20) * 1.12 * falling((V - 60) / 20)};
    gate[Xs] = {falling((-5 - V) / 14), 1400 * sqrt(falling((5 - V) / 6)) * falling((V - 35) / 15) + 80};
    gate[r] = {falling((20 - V) / 6), 9.5 * exp(-square(V + 40) / 1800) + 0.8};
    if (endocardial)
      gate[s] = {falling((V + 28) / 5), 1000 * exp(-square(V + 67) / 1000) + 8};
    else
      gate[s] = {falling((V + 20) / 5), 85 * exp(-square(V + 45) / 320) + 5 * falling((V - 20) / 5) + 3};
  }

  VoltageTerms<Ttp06> voltage_terms(double V) const {
    VoltageTerms<Ttp06> terms;
    sodium_gates(V, terms.gate);
    calcium_gates(V, terms.gate);
    potassium_gates(V, terms.gate);

    auto &factor = terms.factor;
    const double FRT = F / (R * T), z = 2 * (V - 15) * FRT;
    factor[CaL_outward] = 2 * F * g_CaL * bernoulli(-z) * 0.25;
    factor[CaL_inward] = 2 * F * g_CaL * bernoulli(z) * Ca_o;
    factor[NaK] = P_NaK * K_o / (K_o + K_mk) / (1 + 0.1245 * exp(-0.1 * V * FRT) + 0.0353 * exp(-V * FRT));
    const double inward = exp((gamma - 1) * V * FRT);
    const double exchange = K_NaCa / ((cube(Km_Nai) + cube(Na_o)) * (Km_Ca + Ca_o) * (1 + K_sat * inward));
    factor[NaCa_outward] = exchange * exp(gamma * V * FRT) * Ca_o;
    factor[NaCa_inward] = exchange * inward * cube(Na_o) * alpha;
    factor[pK] = g_pK * falling((25 - V) / 5.98);
    return terms;
  }

  /// The open share of the inward rectifier at the driving force u = V - E_K.
  template <typename Number>
  static Number rectification(const Number &u) {
    // With e = exp(0.02 u), the exponentials of 0.06 u, 0.1 u and 0.5 u are powers of e.
    const Number e = exp(0.02 * u), e3 = cube(e), e5 = e3 * square(e), e25 = e5 * square(square(e5));
    const Number per_alpha = 10 + 10 * exp(-12.0) * e3;
    const Number beta_numerator = 3 * exp(0.0002 * (u + 100)) + exp(-1.0) * e5;
    const Number beta_denominator = 1 + 1 / e25;
    return beta_denominator / (beta_denominator + per_alpha * beta_numerator);
  }

  /// The calcium pools, given the currents that carry calcium into the subspace and out of the cytosol.
  template <typename Number>
  void calcium_rates(const Variables<Ttp06, Number> &y, const Number &i_CaL, const Number &i_Ca_out,
                     Rates<Ttp06, Number> &rate) const {
    const Number kcasr = max_sr - (max_sr - min_sr) * square(y[Ca_SR]) / (square(y[Ca_SR]) + square(EC));
    const Number opening = k1_prime * square(y[Ca_ss]);
    const Number i_rel = V_rel * y[R_prime] * (y[Ca_SR] - y[Ca_ss]) * opening / (k3 * kcasr + opening);
    const Number i_up = Vmax_up * square(y[Ca_i]) / (square(y[Ca_i]) + square(K_up));
    const Number i_leak = V_leak * (y[Ca_SR] - y[Ca_i]);
    const Number i_xfer = V_xfer * (y[Ca_ss] - y[Ca_i]);

    const auto free_share = [](const Number &calcium, double buffer, double K) {
      return square(calcium + K) / (square(calcium + K) + buffer * K);
    };
    rate.pool[Ca_i] = free_share(y[Ca_i], Buf_c, K_buf_c) *
                      (V_sr / V_c * (i_leak - i_up) + i_xfer - Cm / (2 * V_c * F) * i_Ca_out);
    rate.pool[Ca_SR] = free_share(y[Ca_SR], Buf_sr, K_buf_sr) * (i_up - i_rel - i_leak);
    rate.pool[Ca_ss] = free_share(y[Ca_ss], Buf_ss, K_buf_ss) *
                       (V_sr / V_ss * i_rel - V_c / V_ss * i_xfer - Cm / (2 * V_ss * F) * i_CaL);
    rate.pool[R_prime] = k4 * (1 - y[R_prime]) - k2_prime * kcasr * y[Ca_ss] * y[R_prime];

    const Number unbound = 1 / (1 + square(y[Ca_ss] * (1 / 0.05)));
    rate.gate[fCass] = {0.6 * unbound + 0.4, 80 * unbound + 2};
  }

  template <typename Number>
  Rates<Ttp06, Number> rates(const Number &V, const Number &stimulus, const Variables<Ttp06, Number> &y,
                             const Number *factor) const {
    // Driving forces, V - E.
    const double RTF = R * T / F;
    const Number u_Na = V + RTF * log(y[Na_i] * (1 / Na_o));
    const Number u_K = V + RTF * log(y[K_i] * (1 / K_o));
    const Number u_Ks = V + RTF * log((y[K_i] + P_kna * y[Na_i]) * (1 / (K_o + P_kna * Na_o)));
    const Number u_Ca = V + RTF / 2 * log(y[Ca_i] * (1 / Ca_o));

    const Number i_K1 = g_K1 * sqrt(K_o / 5.4) * rectification(u_K) * u_K;
    const Number i_Kr = g_Kr * sqrt(K_o / 5.4) * y[Xr1] * y[Xr2] * u_K;
    const Number i_Ks = g_Ks * square(y[Xs]) * u_Ks;
    const Number i_to = g_to * y[r] * y[s] * u_K;
    const Number i_p_K = factor[pK] * u_K;
    const Number i_Na = g_Na * cube(y[m]) * y[h] * y[j] * u_Na;
    const Number i_b_Na = g_bna * u_Na;
    const Number i_CaL =
        y[d] * y[f] * y[f2] * y[fCass] * (factor[CaL_outward] * y[Ca_ss] - factor[CaL_inward]);
    const Number i_b_Ca = g_bca * u_Ca;
    const Number i_p_Ca = g_pCa * y[Ca_i] / (y[Ca_i] + K_pCa);
    const Number i_NaK = factor[NaK] * y[Na_i] / (y[Na_i] + K_mNa);
    const Number i_NaCa = factor[NaCa_outward] * cube(y[Na_i]) - factor[NaCa_inward] * y[Ca_i];

    // Outward currents by ion. Potassium carries the stimulus.
    const Number sodium = i_Na + i_b_Na + 3 * (i_NaK + i_NaCa);
    const Number potassium = i_Kr + i_Ks + i_to + i_p_K - 2 * i_NaK - stimulus + i_K1;
    const Number calcium = i_b_Ca + i_p_Ca - 2 * i_NaCa;

    Rates<Ttp06, Number> rate;
    rate.potential = -(sodium + calcium + i_CaL + potassium);
    rate.pool[Na_i] = -Cm / (V_c * F) * sodium;
    rate.pool[K_i] = -Cm / (V_c * F) * potassium;
    calcium_rates(y, i_CaL, calcium, rate);
    return rate;
  }
};

// clang-format off
const Registration endo("ttp06_endo", Ttp06{
    .initial = {-86.709, 0.00448, 0.476, 0.0087, 0.00155, 0.7573, 0.7225, 3.164e-5, 0.8009, 0.9778, 0.3212,
                2.235e-8, 0.9953, 0.00013, 3.715, 0.00036, 0.9068, 10.355, 138.4},
    .endocardial = true, .g_to = 0.073});
const Registration mid("ttp06_mid", Ttp06{
    .initial = {-85.423, 0.0165, 0.473, 0.0174, 0.00165, 0.749, 0.6788, 3.288e-5, 0.7026, 0.9526, 0.999998,
                2.347e-8, 0.9942, 0.000153, 4.272, 0.00042, 0.8978, 10.132, 138.52},
    .g_Ks = 0.098});
const Registration epi("ttp06_epi", Ttp06{
    .initial = {-85.23, 0.00621, 0.4712, 0.0095, 0.00172, 0.7444, 0.7045, 3.373e-5, 0.7888, 0.9755, 0.999998,
                2.42e-8, 0.9953, 0.000126, 3.64, 0.00036, 0.9073, 8.604, 136.89}});
// clang-format on

} // namespace
} // namespace heart_em::ionic
