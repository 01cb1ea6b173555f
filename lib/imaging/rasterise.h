#pragma once

#include "imaging/level_set.h"
#include "mesh/mesh.h"

// From triangles to voxels.
namespace heart_em {

struct Enclosure {
  VoxelMask inside;
  /// Of the lines of voxels that meet the surface, the share that meet it an odd number of times.
  double open_share = 0;
};

/// What a surface encloses, however its triangles are turned. Lines along the three axes vote, and those that
/// meet it an odd number of times abstain, so that small holes, fins and repeats do no harm.
Enclosure enclosure_of(std::span<const Vec3> points, const Connectivity &triangles, const VoxelGrid &grid);

double distance_to_triangle(const Vec3 &x, std::span<const Vec3> points, std::span<const Index> triangle);

struct SurfaceBand {
  LevelSet level;          ///< The exact signed distance up to two voxels, and constant beyond.
  Voxels<Index> triangles; ///< The nearest; beyond those two voxels, that of the nearest voxel within them.
};

SurfaceBand band_round(std::span<const Vec3> points, const Connectivity &triangles, const VoxelMask &inside);

} // namespace heart_em
