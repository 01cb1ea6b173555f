#pragma once

#include "mesher/delaunay.h"

namespace heart_em {

/// Moves the points of cells with a dihedral angle below `goal` [degrees] so as to widen the smallest angle
/// around each. Points of the boundary stay on the problem's interfaces, and those of creases stay put.
void widen_angles(Mesh &mesh, const DelaunayProblem &problem, double goal);

} // namespace heart_em
