#include "imaging/blobs.h"

namespace heart_em {

std::vector<Blob> find_blobs(const VoxelMask &mask) {
  VoxelMask left = mask;
  std::vector<Blob> blobs;
  for (Index seed = 0; seed < left.grid.size(); ++seed) {
    if (!left[seed])
      continue;
    Blob &blob = blobs.emplace_back();
    const auto take = [&](Index voxel) {
      if (left[voxel])
        blob.push_back(voxel);
      left[voxel] = 0;
    };
    take(seed);
    for (std::size_t next = 0; next < blob.size(); ++next)
      left.grid.for_neighbours(blob[next], take);
  }
  std::ranges::stable_sort(blobs, std::greater(), &Blob::size);
  return blobs;
}

std::vector<Blob> find_holes(const VoxelMask &mask) {
  std::vector<Blob> holes = find_blobs(mask_where(mask.grid, [&](Index voxel) { return !mask[voxel]; }));
  std::erase_if(holes, [&](const Blob &blob) {
    return std::ranges::any_of(blob, [&](Index v) { return mask.grid.is_on_border(mask.grid.place(v)); });
  });
  return holes;
}

Vec3 centre_of(const Blob &blob, const VoxelGrid &grid) {
  Vec3 sum;
  for (const Index voxel : blob)
    sum += grid.position(voxel);
  return sum / double(blob.size());
}

double volume_of(const VoxelMask &mask) {
  return double(std::ranges::count(mask.values, 1)) * mask.grid.voxel_volume();
}

VoxelMask inside_of(const LevelSet &shape) {
  return mask_where(shape.grid, [&](Index voxel) { return shape[voxel] < 0; });
}

LevelSet whole_piece(LevelSet shape) {
  const std::vector<Blob> pieces = find_blobs(inside_of(shape));
  for (std::size_t i = 1; i < pieces.size(); ++i)
    for (const Index voxel : pieces[i])
      shape[voxel] = float(shape.grid.spacing);
  for (const Blob &hole : find_holes(inside_of(shape)))
    for (const Index voxel : hole)
      shape[voxel] = -float(shape.grid.spacing);
  return shape;
}

} // namespace heart_em
