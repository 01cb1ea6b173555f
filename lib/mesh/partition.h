#pragma once

#include "mesh/mesh.h"

namespace heart_em {

/// A part number for each cell, such that the parts cost about the same and share few faces. `costs` may be
/// empty for cells that cost the same. With few cells, a part may be empty. Parts come from recursive
/// bisection, so those with near numbers are neighbours.
std::vector<int> partition_cells(const Mesh &mesh, int n_parts, std::span<const int> costs = {});

} // namespace heart_em
