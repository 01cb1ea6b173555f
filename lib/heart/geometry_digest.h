#pragma once

#include "heart/geometry.h"
#include "parallel/state_archive.h"

namespace heart_em {

/// A few numbers that tell a geometry from any other, but not from itself as another machine rounds it.
class GeometryDigest {
public:
  GeometryDigest() = default;
  GeometryDigest(const Geometry &geometry, const FibreSettings &fibres);

  void save(Snapshot &snapshot) const;
  /// What is not as in the checkpoint, in words; empty if all is.
  std::string difference_from(const Snapshot &snapshot) const;

private:
  std::string cells_, labels_;
  std::vector<double> points_, fibres_;
};

} // namespace heart_em
