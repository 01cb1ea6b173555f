#pragma once

#include "base/units.h"
#include "mesh/topology.h"
#include "shapes/slab.h"

namespace heart_em::test {

/// The bricks round the origin at whose centres `label_at` is positive, without faces. Lengths are in mm.
inline Mesh carved(const Vec3 &extent, double size, const std::function<int(const Vec3 &)> &label_at) {
  Mesh block = slab({units::mm * extent, CellKind::hexahedra}, size * units::mm).mesh;
  block.faces.points.clear();
  block.face_labels.clear();
  for (Vec3 &x : block.points)
    x -= 0.5 * units::mm * extent;
  for (Index cell = 0; cell < block.cells.size(); ++cell)
    block.cell_labels[cell] = label_at(centroid(block.points, block.cells[cell]) / units::mm);
  return submesh(block, [&](Index cell) { return block.cell_labels[cell] > 0; }).mesh;
}

/// Whether a point lies in a hole that is drilled outwards from the origin.
inline bool is_in_hole(const Vec3 &x, const Vec3 &direction, double radius) {
  return dot(x, direction) > 0 && norm(cross(x, normalized(direction))) < radius;
}

inline Vec3 moved(const Vec3 &x) {
  return (1.0 / 3) * Mat3{{{2, -1, 2}, {2, 2, -1}, {-1, 2, 2}}} * x + Vec3{0.3, -0.1, 0.2};
}

} // namespace heart_em::test
