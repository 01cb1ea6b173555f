#pragma once

#include "base/section.h"
#include "shapes/labelled_mesh.h"

namespace heart_em {

/// An ellipsoid of revolution around the z axis, centred on the origin and cut off above a height.
struct TruncatedEllipsoid {
  double short_semi_axis = 0;
  double long_semi_axis = 0;
  double base_height = 0;

  void declare(Section &section);
};

/// The wall between two truncated ellipsoids, with its apex at negative z.
struct VentricleShape {
  TruncatedEllipsoid endocardium{26.5e-3, 62e-3, 21e-3};
  TruncatedEllipsoid epicardium{35.5e-3, 69e-3, 21e-3};
  std::optional<int> layers;
  CellKind cells = CellKind::tetrahedra;

  void declare(Section &section);
};

/// A structured mesh of degree 1 or 2, with all points on the ellipsoids whose dimensions vary linearly
/// through the wall, and points at both apices. The region is LV; the surfaces are LV, pericardium and base.
LabelledMesh ventricle(const VentricleShape &shape, double size, int degree);

} // namespace heart_em
