#include "models/material/material.h"

#include <Sacado_Fad_SFad.hpp>
#include <gtest/gtest.h>
#include <random>

namespace heart_em {
namespace {

using Fad = Sacado::Fad::SFad<double, 9>;

// The energies as the papers give them, differentiated by Sacado.
struct Invariants {
  Fad C[3][3], E[3][3], J, I1;

  explicit Invariants(const Mat3 &values) {
    Fad F[3][3];
    for (int k = 0; k < 9; ++k)
      F[k / 3][k % 3] = Fad(9, k, values[k / 3][k % 3]);
    J = 0;
    for (int i = 0; i < 3; ++i) {
      J += F[0][i] * (F[1][(i + 1) % 3] * F[2][(i + 2) % 3] - F[1][(i + 2) % 3] * F[2][(i + 1) % 3]);
      for (int j = 0; j < 3; ++j) {
        C[i][j] = F[0][i] * F[0][j] + F[1][i] * F[1][j] + F[2][i] * F[2][j];
        E[i][j] = (C[i][j] - (i == j ? 1.0 : 0.0)) / 2.0;
      }
    }
    I1 = pow(J, -2.0 / 3) * (C[0][0] + C[1][1] + C[2][2]);
  }
  Fad E2(int i, int j) const { return E[i][j] * E[i][j]; }
};

Fad energy(const Usyk &m, double bulk, const Invariants &s) {
  const Fad Q = m.b_ff * s.E2(0, 0) + m.b_ss * s.E2(1, 1) + m.b_nn * s.E2(2, 2) +
                2.0 * (m.b_fs * s.E2(0, 1) + m.b_fn * s.E2(0, 2) + m.b_sn * s.E2(1, 2));
  return m.c / 2 * (exp(Q) - 1.0) + bulk / 2 * (s.J - 1.0) * log(s.J);
}

Fad energy(const Guccione &m, double bulk, const Invariants &s) {
  const Fad Q = m.b_f * s.E2(0, 0) + m.b_t * (s.E2(1, 1) + s.E2(2, 2) + 2.0 * s.E2(1, 2)) +
                2 * m.b_fs * (s.E2(0, 1) + s.E2(0, 2));
  return m.c / 2 * (exp(Q) - 1.0) + bulk / 2 * (s.J - 1.0) * log(s.J);
}

Fad energy(const NeoHookean &m, double bulk, const Invariants &s) {
  return m.shear_modulus / 2 * (s.I1 - 3.0) + bulk / 4 * ((s.J - 1.0) * (s.J - 1.0) + log(s.J) * log(s.J));
}

Fad energy(const HolzapfelOgden &m, double bulk, const Invariants &s) {
  const auto term = [](double a, double b, const Fad &x) -> Fad { return a / (2 * b) * (exp(b * x) - 1.0); };
  const auto fibres = [&](double a, double b, const Fad &I4) -> Fad {
    return term(a, b, (I4 - 1.0) * (I4 - 1.0)) / (1.0 + exp(-m.switch_steepness * (I4 - 1.0)));
  };
  return term(m.a, m.b, s.I1 - 3.0) + fibres(m.a_f, m.b_f, s.C[0][0]) + fibres(m.a_s, m.b_s, s.C[1][1]) +
         term(m.a_fs, m.b_fs, s.C[0][1] * s.C[0][1]) + bulk / 4 * (s.J * s.J - 1.0 - 2.0 * log(s.J));
}

template <typename Law>
void expect_stress_from_energy(const Law &law) {
  std::mt19937 random(5);
  std::uniform_real_distribution<double> small(-0.15, 0.15);
  const Material material{law, 80e3};
  const PointLoads<double> loads{.tension = 3e3, .stiffness = 7e3, .cross_tension = 2e3, .mean_stress = 500};
  for (int trial = 0; trial < 50; ++trial) {
    Mat3 F = Mat3::identity();
    for (int k = 0; k < 9; ++k)
      F[k / 3][k % 3] += small(random);
    const Invariants s(F);
    const Fad W = energy(law, material.bulk_modulus, s) + loads.tension * sqrt(s.C[0][0]) +
                  loads.stiffness / 2 * s.C[0][0] + loads.cross_tension * sqrt(s.C[2][2]) +
                  loads.mean_stress * s.J;
    const Mat3 P = material.stress(law, F, loads);
    for (int k = 0; k < 9; ++k)
      ASSERT_NEAR(P[k / 3][k % 3], W.dx(k), 1e-6) << Law::name;
  }
}

TEST(Material, EachStressIsTheDerivativeOfItsEnergyWithTheSameActivePart) {
  std::apply([](const auto &...law) { (expect_stress_from_energy(law), ...); },
             std::tuple<Usyk, Guccione, HolzapfelOgden, NeoHookean>());
}

} // namespace
} // namespace heart_em
