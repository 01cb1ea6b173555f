#pragma once

#include "mesh/mesh.h"

#include <functional>

namespace heart_em {

/// A body given by a label at every point, such as blended shapes or a segmented image.
struct LabelledFunction {
  /// Positive in the regions of the solid, negative in closed cavities, and 0 outside.
  std::function<int(const Vec3 &)> label_at;
  Vec3 low, high; ///< Corners of a box with the body well inside.
  /// Sharp edges of the outside to keep, as lines of points. A closed one ends with its first point.
  std::vector<std::vector<Vec3>> creases;
};

constexpr unsigned usual_attempts = 4;

/// Tetrahedra with edges of about `size` that fill the solid, and smaller ones where a wall needs them. The
/// same input gives the same mesh. Cells carry their region's label, and faces that of the cavity or the
/// outside before them. The mesh follows the solid's boundary; borders between regions follow its cells.
///
/// The result passes `find_fault` (mesher/soundness.h). An `input_error` says why if no attempt does.
Mesh mesh_labelled_function(const LabelledFunction &body, double size, unsigned n_attempts = usual_attempts);

} // namespace heart_em
