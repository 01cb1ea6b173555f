#pragma once

#include "linear_algebra/block_matrix.h"
#include "mechanics/subdomain.h"
#include "mesh/element.h"

namespace heart_em {

/// A surface under a pressure that follows it, and the volume that it encloses.
///
/// Each opening counts as closed by a fan of triangles to the centre of its rim. If the surface `has_lid`,
/// the pressure on the fans pulls on the base, as the missing part of the chamber would, so that the loads
/// sum to zero.
class PressureSurface {
public:
  PressureSurface(const Subdomain &part, const Anatomy &anatomy, const std::string &name, bool has_lid);

  /// Of the surface, or of one of its fans.
  struct Sums {
    double moment = 0;
    Vec3 area, centre;
  };
  /// Appends what the ranks must add up.
  void measure(const std::vector<Vec3> &x, std::vector<Sums> &sums);
  /// Takes its totals from the front of `totals`.
  void finish(std::span<const Sums> &totals);

  double volume() const { return volume_; }
  /// Adds this rank's share of the load to a residual.
  void add_load(double pressure, std::vector<Vec3> &residual) const;
  /// This rank's share of the change of volume that a small displacement brings.
  double volume_change(const std::vector<Vec3> &displacement) const;
  /// Adds the symmetric part of the load's derivative, which on a closed surface is all of it.
  void add_tangent(double pressure, const std::vector<Vec3> &x, BlockMatrix &matrix) const;

private:
  /// This rank's part of the rim of an opening.
  struct Rim {
    std::vector<Index> owned_points;
    std::vector<std::pair<Index, Index>> edges;
    double n_points = 0; ///< On all ranks.
  };
  void find_rims(const Subdomain &part, const Anatomy &anatomy, const std::string &name);

  Connectivity faces_;
  Connectivity places_; ///< Of the faces' points in `points_`.
  std::vector<ShapePoint> rule_;
  std::vector<Index> points_;
  std::vector<Vec3> loads_; ///< Per unit of pressure, on `points_`.
  std::vector<Rim> rims_;
  std::vector<std::pair<Index, double>> lid_shares_; ///< By place in `points_`.
  double volume_ = 0;
};

} // namespace heart_em
