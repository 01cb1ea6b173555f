#pragma once

#include "base/cache.h"
#include "shapes/heart.h"
#include "shapes/slab.h"
#include "shapes/ventricle.h"

namespace heart_em {

/// A built-in shape: at most one of these.
struct ShapeSettings {
  std::optional<SlabShape> slab;
  std::optional<VentricleShape> ventricle;
  std::optional<HeartShape> biventricle;
  std::optional<HeartShape> heart;

  int n_chosen() const;
  void declare(Section &section);
};

/// A mesh of the chosen shape with edges of about `size` [m], and elements of degree 1 or 2. The same input
/// gives the same mesh. Only the ventricle's quadratic elements are curved.
LabelledMesh generate(const ShapeSettings &settings, double size, const Cache &cache, int degree = 1);

} // namespace heart_em
