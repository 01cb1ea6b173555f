#pragma once

#include "anatomy/anatomy.h"

#include <optional>

namespace heart_em {

/// Cylindrical coordinates round the left ventricle, and its 17 segments after the American Heart Association
/// (Cerqueira et al., Circulation 105:539, 2002).
class LongAxis {
public:
  static constexpr int n_segments = 17;

  /// None without a left ventricle that has an apex and a base.
  static std::optional<LongAxis> of(const Anatomy &anatomy);

  /// From 0 in mid-septum over 90 in the anterior wall and 180 in the lateral one, up to 360.
  double degrees_at(const Vec3 &x) const;
  /// From 1 to 17, for a place in the left ventricle's wall.
  int segment_at(const Vec3 &x) const;
  Vec3 circumferential_at(const Vec3 &x) const;

private:
  /// 0 at the cavity's tip and 1 at the base.
  double height_at(const Vec3 &x) const { return dot(x - tip_, basal_) / length_; }
  void turn_to_septum(const Anatomy &anatomy);

  Vec3 tip_;
  Vec3 basal_, septal_, anterior_; ///< Orthonormal.
  double length_ = 1;
};

} // namespace heart_em
