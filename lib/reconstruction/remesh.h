#pragma once

#include "mesh_io/mesh_file.h"

// New linear tetrahedra with edges of about `size` [m]. They pass the checks of mesher/soundness.h; if no
// attempt does, an input error names the fault and its place.
namespace heart_em {

/// The same body, with the labels of its cells and of its boundary, their names, its fields and its sharp
/// edges. The notes say what has changed.
MeshFile remesh(const MeshFile &original, double size);

/// What a surface encloses. Cells have the label 1, and faces that of the nearest triangle.
MeshFile fill_surface(const SurfaceFile &surface, double size);

} // namespace heart_em
