#pragma once

#include "imaging/voxels.h"

namespace heart_em {

/// A shape, as a function that is negative inside it. The shape must keep clear of the grid's border.
using LevelSet = Voxels<float>;

/// Interpolates trilinearly. Beyond the grid, it adds the distance to the grid.
double level_at(const LevelSet &shape, const Vec3 &x);
/// Points out of the shape; of unit length for a distance.
Vec3 slope_at(const LevelSet &shape, const Vec3 &x);

/// For each voxel the nearest one of the mask, or -1 if that is empty.
Voxels<Index> nearest_voxels(const VoxelMask &sites);

/// The signed distance to the same shape, good to a fraction of a voxel.
LevelSet signed_distance(const LevelSet &shape);
/// The signed distance to a mask, blurred by a Gaussian of this width so as to lose its steps.
LevelSet signed_distance(const VoxelMask &mask, double blur);

/// Convolved with a Gaussian of this standard deviation.
LevelSet blurred(LevelSet shape, double width);

// These take signed distances, and return them.

LevelSet grown(LevelSet shape, double distance);
/// Without the clefts that a ball of this radius cannot enter.
LevelSet closed(const LevelSet &shape, double radius);
/// Without the parts that a ball of this radius cannot fill.
LevelSet opened(const LevelSet &shape, double radius);
/// With the sheets and strands that such a ball cannot fill grown by its radius. Mere edges stay as they are.
LevelSet thickened(const LevelSet &shape, double radius);

struct ShapeMeasures {
  double volume = 0, area = 0;
  Vec3 centre;
};
/// Of a signed distance.
ShapeMeasures measure(const LevelSet &shape);

} // namespace heart_em
