#pragma once

#include "base/section.h"
#include "shapes/labelled_mesh.h"

namespace heart_em {

/// A box with one corner at the origin.
struct SlabShape {
  Vec3 extent{20e-3, 7e-3, 3e-3};
  CellKind cells = CellKind::tetrahedra;

  void declare(Section &section);
};

/// A grid of bricks whose edges are as near to `size` as divides the box: hexahedra, or six tetrahedra
/// around each brick's diagonal from (0, 0, 0) to (1, 1, 1). Points are numbered along x first, then y.
/// The region is `tissue`; the surfaces are x_min, x_max, y_min, y_max, z_min and z_max.
LabelledMesh slab(const SlabShape &shape, double size);

} // namespace heart_em
