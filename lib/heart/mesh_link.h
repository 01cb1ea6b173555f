#pragma once

#include "electrophysiology/domain.h"
#include "heart/case.h"
#include "mechanics/solid.h"

namespace heart_em {

/// The transfers between one conduction domain and the same myocardium in the mechanics mesh.
///
/// The fine mesh stays as it was imaged, and F is taken relative to that shape. The monodomain equation holds
/// alike in any reference configuration, so the fine mesh never needs moving into the stress-free one.
class MeshLink {
public:
  MeshLink(ConductionDomain &domain, const Solid &solid, const Case &settings);

  /// Conduction hardly feels the deformation while no wave travels, and then takes it less often.
  bool wants_deformation(long step) const { return step % domain_.stride() == 0; }
  /// `positions` are the deformed points of the mechanics.
  DeformationTransfer::Report interpolate_deformation(const std::vector<Vec3> &positions);
  /// Hands the interpolated F to the domain.
  void apply_deformation() { domain_.set_deformation(fine_F_); }
  /// Writes the calcium [uM] of this myocardium's quadrature points into an array of all of them.
  void fetch_calcium(std::span<double> calcium);
  /// The displacement from the mesh, at the domain's owned points.
  std::vector<Vec3> fine_displacement(const std::vector<Vec3> &positions) const;
  /// Whether a transfer has no kept inverse.
  bool solves_in_full() const;

private:
  ConductionDomain &domain_;
  const Solid &solid_;
  std::vector<Index> cells_, points_;  ///< Of the mechanics. The points are owned ones.
  std::vector<Mat3> inverse_tangents_; ///< At the cells' quadrature points.
  std::optional<DeformationTransfer> deformation_;
  std::optional<Interpolant> calcium_, displacement_;
  std::vector<Mat3> coarse_F_, fine_F_;
  std::vector<double> fine_calcium_, coarse_calcium_;
};

} // namespace heart_em
