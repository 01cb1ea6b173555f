#pragma once

#include "linear_algebra/block_matrix.h"
#include "mechanics/subdomain.h"
#include "mesh/element.h"

namespace heart_em {

/// A surface under a pressure that follows it, and the volume that it encloses.
///
/// An opening counts as closed by a fan of triangles to the centre of its rim. If the surface `has_lid`, the
/// pressure on that fan pulls on the base, as the missing part of the chamber would, so that the loads sum to
/// zero.
class PressureSurface {
public:
  PressureSurface(const Subdomain &part, const Anatomy &anatomy, const std::string &name, bool has_lid);

  /// What the ranks must add up between `measure` and `finish`.
  struct Sums {
    double moment = 0;
    Vec3 area, rim_centre;
  };
  Sums measure(const std::vector<Vec3> &x);
  void finish(const Sums &total);

  double volume() const { return volume_; }
  /// Adds this rank's share of the load to a residual.
  void add_load(double pressure, std::vector<Vec3> &residual) const;
  /// This rank's share of the change of volume that a small displacement brings.
  double volume_change(const std::vector<Vec3> &displacement) const;
  /// Adds the symmetric part of the load's derivative, which on a closed surface is all of it.
  void add_tangent(double pressure, const std::vector<Vec3> &x, BlockMatrix &matrix) const;

private:
  Connectivity faces_;
  Connectivity places_; ///< Of the faces' points in `points_`.
  std::vector<ShapePoint> rule_;
  std::vector<Index> points_;
  std::vector<Vec3> loads_; ///< Per unit of pressure, on `points_`.
  std::vector<Index> owned_rim_;
  double rim_size_ = 0;
  std::vector<std::pair<Index, double>> lid_shares_; ///< By place in `points_`.
  double volume_ = 0;
};

} // namespace heart_em
