#pragma once

#include "anatomy/cell_finder.h"
#include "anatomy/wall.h"
#include "mesh_io/mesh_file.h"

namespace heart_em {

/// Carries the vector field `name` of a mesh file over to a wall. Faults are those of the setting `key`.
GivenDirections take_directions(const Mesh &wall, const MeshFile *file, const std::string &name,
                                const std::string &key);

/// The direction at a place of the wall; zero if none is given.
Vec3 direction_at(const GivenDirections &directions, const Mesh &wall, const CellPlace &place);

} // namespace heart_em
