#include "inspection/inspection.h"
#include "reconstruction/label_source.h"

namespace heart_em {
namespace {

/// The side of a voxel that faces along an axis. It lies a little inside, so that it does not hide its
/// neighbour's.
void add_side(SurfaceFile &outline, const Vec3 &centre, double spacing, int axis, int sign, int label) {
  const Mat3 half = 0.5 * spacing * Mat3::identity();
  const auto first = static_cast<Index>(outline.points.size());
  for (const auto &[u, v] : {std::pair{-1, -1}, {1, -1}, {1, 1}, {-1, 1}})
    outline.points.push_back(centre + 0.98 * sign * half[axis] + u * half[(axis + 1) % 3] +
                             v * half[(axis + 2) % 3]);
  outline.triangles.push_back({first, first + 1, first + 2});
  outline.triangles.push_back({first, first + 2, first + 3});
  outline.labels.resize(outline.triangles.size(), label);
}

} // namespace

SurfaceFile outline_of(const LabelImage &image) {
  constexpr int voxels_across = 120;
  const LabelSource source = label_source(image);
  SurfaceFile outline;
  if (source.labels.empty())
    return outline;
  const VoxelGrid grid = VoxelGrid::around(source.box, source.longest_step,
                                           (source.box.longest_edge() + source.longest_step) / voxels_across);
  const Voxels<int> labels = resampled(image, grid);
  grid.for_each([&](Index voxel, const Vec3 &x) {
    for (int axis = 0; axis < 3 && labels[voxel] != 0; ++axis)
      for (const int sign : {-1, 1})
        if (labels[voxel + sign * grid.strides()[axis]] != labels[voxel])
          add_side(outline, x, grid.spacing, axis, sign, labels[voxel]);
  });
  return outline;
}

} // namespace heart_em
