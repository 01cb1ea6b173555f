#pragma once

#include "anatomy/anatomy.h"

namespace heart_em {

/// Gives a labelled mesh its anatomical meaning, and derives the surfaces and landmarks that `labels` leaves
/// out, as far as the mesh has the parts for them (see docs/anatomy.md). Unless cells are dropped, cells and
/// points keep their numbers. Faults are reported as those of settings under `mesh.labels`, or `mesh.unit`.
Anatomy make_anatomy(Mesh mesh, const LabelMap &labels);

} // namespace heart_em
