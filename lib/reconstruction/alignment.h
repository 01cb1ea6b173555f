#pragma once

#include "mesh/mesh.h"

namespace heart_em {

/// Two meshes of one heart, with the labels of `heart_geometry::label_of`, may differ in a strand of muscle
/// that only one of them resolves. No transfer reaches that. So muscle of `mesh` that is farther than `reach`
/// from its like in `other`, atrial or ventricular, takes the label that `other` has there.
void remove_unmatched_muscle(Mesh &mesh, const Mesh &other, double reach);

} // namespace heart_em
