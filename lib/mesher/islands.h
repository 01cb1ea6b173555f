#pragma once

#include "mesh/mesh.h"

namespace heart_em {

/// Gives each cell that is cut off from the largest piece of its region the label of a neighbour. Regions in
/// `scattered` may have several pieces, and lose only those under a tenth of their largest.
void absorb_islands(Mesh &mesh, std::span<const int> scattered = {});

} // namespace heart_em
