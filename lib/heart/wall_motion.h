#pragma once

#include "mechanics/solid.h"

namespace heart_em {

/// What imaging measures of a left ventricle's motion, relative to the mesh. docs/outputs.md defines each.
class WallMotion {
public:
  /// Whether the anatomy has a left ventricle with an axis.
  static bool applies_to(const Anatomy &anatomy);
  WallMotion(const Anatomy &anatomy, const Solid &solid);

  std::vector<std::string> names() const;
  /// Collective.
  std::vector<double> measure(const std::vector<Vec3> &positions) const;

private:
  /// Owned points that stand for a ring or the apex.
  struct Marker {
    std::string name;
    std::vector<Index> points;
  };
  struct SliceCell {
    Index cell;
    Mat3 inverse_tangents;
    Mat3 directions; ///< Radial, circumferential and longitudinal, as rows.
    double volume;
  };

  void add_marker(std::string name, const std::vector<Index> &whole_points);
  double turn(const std::vector<Index> &points, const std::vector<Vec3> &positions) const;

  const Subdomain &part_;
  const std::vector<ShapePoint> &rule_;
  ShapePoint centre_;
  Vec3 apex_, axis_; ///< The axis points to the base.
  std::vector<Marker> markers_;
  std::vector<SliceCell> middle_slice_;
  std::vector<Index> apical_slice_, basal_slice_;
};

} // namespace heart_em
