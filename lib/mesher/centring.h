#pragma once

#include "mesher/interface.h"

namespace heart_em {

/// Flat faces between points of a curved surface all lie on its hollow side, and so lose volume. This moves
/// the points of the boundary until the faces lie as much on one side as on the other. `level` is the signed
/// distance to the solid. Points stay put on creases, and where a cell would become poor.
void centre_boundary(Mesh &mesh, const std::function<double(const Vec3 &)> &level,
                     const Creases &creases = {});

} // namespace heart_em
