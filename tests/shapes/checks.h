#pragma once

#include "shapes/labelled_mesh.h"

#include <set>

namespace heart_em::test {

/// The volume that the named surfaces enclose together with a plane at this height, negative for a cavity.
double enclosed_volume(const LabelledMesh &shape, const std::set<std::string> &surfaces, double height = 0);

double region_volume(const LabelledMesh &shape, const std::string &region);

/// Cells are positive, every point is used, and the faces are the cells' unshared ones, facing outwards.
void expect_sound(const LabelledMesh &shape);

} // namespace heart_em::test
