#pragma once

#include "mesh/mesh.h"

namespace heart_em {

/// Halves every edge of a mesh of linear tetrahedra or hexahedra. Cell i becomes cells 8i to 8i + 7 and face
/// i becomes faces 4i to 4i + 3, with the same labels; the old points keep their numbers. The octahedron
/// inside a tetrahedron is cut along its shortest diagonal. A quadratic mesh is an input error.
Mesh refine(const Mesh &mesh);

} // namespace heart_em
