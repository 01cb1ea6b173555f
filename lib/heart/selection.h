#pragma once

#include "heart/long_axis.h"
#include "heart/zone_settings.h"

namespace heart_em {

/// Finds the cells of one mesh that selections hold. It refers to its arguments.
class Selector {
public:
  /// Both meshes of a case take the same `axis` and `landmarks`, so that a selection is the same on both.
  /// Without a `microstructure`, the coordinates of the wall are measured when they are first needed.
  Selector(const Anatomy &anatomy, const Microstructure *microstructure, const std::optional<LongAxis> &axis,
           const std::map<std::string, Vec3> &landmarks)
      : anatomy_(anatomy), microstructure_(microstructure), axis_(axis), landmarks_(landmarks) {}

  /// In rising order. A criterion that this mesh cannot answer is a setting error below `key`.
  std::vector<Index> cells_in(const std::string &key, const Selection &selection);

private:
  void check(const std::string &key, const Selection &selection) const;
  bool is_in_parts(const Selection &selection, Index cell) const;
  bool is_in_shapes(const Selection &selection, const Vec3 &x) const;
  bool is_in_coordinates(const Selection &selection, Index cell, const Vec3 &x) const;
  void need_coordinate(const std::string &key, std::vector<float> Microstructure::*coordinate);

  const Anatomy &anatomy_;
  const Microstructure *microstructure_;
  const std::optional<LongAxis> &axis_;
  const std::map<std::string, Vec3> &landmarks_;
  Microstructure measured_;
};

} // namespace heart_em
