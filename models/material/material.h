#pragma once

#include "models/material/passive_law.h" // made from the files in laws/

#include <optional>

namespace heart_em {

/// What a point of a solid is told from outside during one solve.
template <typename Number>
struct PointLoads {
  /// The nominal tension along the fibre is tension + stiffness * stretch.
  Number tension, stiffness;
  /// Nominal tension across the fibre, in the plane of the wall.
  Number cross_tension;
  /// The hydrostatic Cauchy stress that comes from the averaged change of volume.
  Number mean_stress;
  /// The strain rate is rate_factor * E + rate_history.
  double rate_factor = 0;
  Matrix<Number> rate_history;
};

struct Material {
  PassiveLaw law;
  double bulk_modulus = 50e3;
  std::optional<double> pointwise_bulk_modulus;
  double density = 1000;
  double viscosity = 0;

  void declare(Section &section);

  /// The part of the bulk modulus that acts on the volume of patches of cells.
  double averaged_bulk_modulus() const {
    return bulk_modulus - pointwise_bulk_modulus.value_or(bulk_modulus);
  }

  /// The Cauchy stress that resists a change of volume.
  template <typename Law, typename Number>
  Number hydrostatic(const Law &passive, const Number &J, const Number &mean_stress) const {
    return mean_stress + pointwise_bulk_modulus.value_or(bulk_modulus) * passive.volumetric_stress(J);
  }

  /// The first Piola stress. The columns of F and of the result belong to the fibre frame.
  template <typename Law, typename Number>
  Matrix<Number> stress(const Law &passive, const Matrix<Number> &F, const PointLoads<Number> &loads) const {
    const Strain<Number> strain(F);
    Matrix<Number> S = passive.stress(strain);
    S[axis::fibre][axis::fibre] += loads.stiffness + loads.tension / sqrt(strain.C[axis::fibre][axis::fibre]);
    S[axis::normal][axis::normal] += loads.cross_tension / sqrt(strain.C[axis::normal][axis::normal]);
    if (viscosity > 0)
      S += viscosity * (loads.rate_factor * strain.green() + loads.rate_history);
    return F * S + hydrostatic(passive, strain.J, loads.mean_stress) * cofactor(F);
  }
};

} // namespace heart_em
