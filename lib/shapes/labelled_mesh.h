#pragma once

#include "anatomy/anatomy.h"

namespace heart_em {

/// A generated mesh, and what its labels mean. Its faces are the whole boundary.
struct LabelledMesh {
  Mesh mesh;
  LabelMap labels;

  void members(auto &visit) { visit(mesh, labels); }
};

enum class CellKind { tetrahedra, hexahedra };

} // namespace heart_em
