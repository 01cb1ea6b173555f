#pragma once

#include "imaging/label_image.h"
#include "imaging/voxels.h"
#include "mesh_io/mesh_file.h"

#include <functional>
#include <set>

namespace heart_em {

/// Labels in space, wherever they come from. The image or the surface must outlive it.
struct LabelSource {
  using Numbering = std::function<int(int label)>;

  std::set<int> labels;
  Bounds box;
  double longest_step = 0; ///< Between the voxels of an image.
  /// The number of the label at each voxel, and 0 where there is none.
  std::function<Voxels<std::uint8_t>(const VoxelGrid &, const Numbering &)> paint;
};

/// The label of the image at each voxel of the grid, and 0 outside it.
Voxels<int> resampled(const LabelImage &image, const VoxelGrid &grid);

LabelSource label_source(const LabelImage &image);

/// Labels that are each closed on their own are solids, of which a smaller one lies over a larger. Otherwise
/// each voxel within the surface takes the label of the nearest triangle.
LabelSource label_source(const SurfaceFile &surface);

/// Whether the labels stand for parts of a heart, rather than for the sides of one solid, such as its
/// endocardium, epicardium and base.
bool labels_are_parts(const SurfaceFile &surface);

} // namespace heart_em
