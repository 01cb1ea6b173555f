#pragma once

#include "linear_algebra/block_matrix.h"
#include "mechanics/settings.h"
#include "mechanics/subdomain.h"
#include "mesh/element.h"

namespace heart_em {

/// The state of a body at one time.
struct Motion {
  std::vector<Vec3> displacement, velocity;
};

/// A backward difference: the rate of y is factors[0] y + factors[1] y(previous) + factors[2] y(earlier).
using RateFactors = std::array<double, 3>;

/// Inertia, springs, dashpots and body forces: the part of the residual that is linear in the displacement.
class LinearTerms {
public:
  using BodyForce = std::function<Vec3(const Vec3 &)>;

  LinearTerms(const Subdomain &part, const Anatomy &anatomy, const MechanicsSettings &settings);

  /// Also puts the body at rest.
  void set_reference(const std::vector<Vec3> &points);
  /// `force` is per reference volume, and may be empty.
  void set_motion(const RateFactors &factors, const Motion &previous, const Motion &earlier,
                  const BodyForce &force);

  void add_forces(const std::vector<Vec3> &displacement, std::vector<Vec3> &residual) const;
  void add_tangent(BlockMatrix &matrix) const;

private:
  void assemble_supports();
  void assemble_mass();

  const Subdomain &part_;
  const Materials &materials_;
  std::vector<std::pair<Index, const Support *>> supported_faces_;
  std::vector<ShapePoint> cell_rule_, face_rule_;
  std::vector<Vec3> reference_;
  SymmetricMatrix<double> mass_;
  bool has_mass_ = false;
  BlockMatrix springs_, dashpots_;
  BlockMatrix supports_; ///< Springs and dashpots together, at the present rate factor.
  double rate_factor_ = 0;
  std::vector<Vec3> constant_;
};

} // namespace heart_em
