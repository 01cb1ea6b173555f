#pragma once

#include "imaging/level_set.h"

namespace heart_em {

/// Voxels that hang together by their faces.
using Blob = std::vector<Index>;

/// The largest first.
std::vector<Blob> find_blobs(const VoxelMask &mask);
/// The blobs of what is not in the mask and does not reach the grid's border, the largest first.
std::vector<Blob> find_holes(const VoxelMask &mask);

Vec3 centre_of(const Blob &blob, const VoxelGrid &grid);

double volume_of(const VoxelMask &mask);

VoxelMask inside_of(const LevelSet &shape);

/// The largest piece of a shape, with its holes filled. Its levels are those of `shape` near what is left of
/// the surface, and no distances elsewhere.
LevelSet whole_piece(LevelSet shape);

} // namespace heart_em
