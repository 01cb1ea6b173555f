#pragma once

#include "base/section.h"
#include "shapes/labelled_mesh.h"

// What the structured shapes share.
namespace heart_em {

/// The corners of a right-handed brick. Corner (i, j, k) is entry i + 2 j + 4 k.
using Brick = std::array<Index, 8>;

void declare_cell_kind(Section &section, CellKind &kind);

/// Refuses a size at which a shape has more cells than can be numbered.
void check_cell_count(double n_cells, double size);

/// About how many tetrahedra with edges of `size` fill a volume.
double tetrahedra_in(double volume, double size);

Mesh empty_mesh(CellKind kind);

/// Adds a hexahedron, or six tetrahedra around the diagonal from corner 0 to corner 7.
void add_brick(Mesh &mesh, const Brick &brick, int label);

/// Adds the faces of one side of a brick: side 2 a is the low end of axis a, and 2 a + 1 its high end.
void add_side(Mesh &mesh, const Brick &brick, int side, int label);

} // namespace heart_em
