#include "reconstruction/label_source.h"

#include "reconstruction/creases.h"
#include "reconstruction/enclosed_solid.h"

namespace heart_em {
namespace {

using Numbering = LabelSource::Numbering;

template <typename Value>
Voxels<Value> paint_image(const LabelImage &image, const VoxelGrid &grid, const Numbering &number) {
  const Mat3 to_indices = inverse(transpose(image.steps));
  return tabulate<Value>(grid, [&](Index, const Vec3 &x) {
    const Vec3 at = to_indices * (x - image.origin) + Vec3{0.5, 0.5, 0.5};
    std::size_t voxel = 0;
    for (int index = 2; index >= 0; --index) {
      if (!(at[index] >= 0 && at[index] < image.counts[index]))
        return 0;
      voxel = voxel * image.counts[index] + std::size_t(at[index]);
    }
    return image.labels[voxel] == 0 ? 0 : number(image.labels[voxel]);
  });
}

std::map<int, Connectivity> triangles_by_label(const SurfaceFile &surface) {
  std::map<int, Connectivity> lists;
  for (Index t = 0; t < surface.triangles.size(); ++t)
    lists.try_emplace(surface.labels[t], Connectivity{3}).first->second.push_back(surface.triangles[t]);
  return lists;
}

/// Labels that share a surface end where they meet, and so have far more open edges than the whole.
bool is_closed_by_label(const SurfaceFile &surface) {
  double length = 0;
  for (const auto &[label, triangles] : triangles_by_label(surface))
    length += find_open_edges(surface.points, triangles).length;
  return length <=
         1.5 * find_open_edges(surface.points, surface.triangles).length + box_of(surface).longest_edge();
}

Voxels<std::uint8_t> paint_solids(const SurfaceFile &surface, const VoxelGrid &grid,
                                  const Numbering &number) {
  Voxels<std::uint8_t> voxels(grid);
  std::map<int, std::ptrdiff_t> sizes{{0, PTRDIFF_MAX}};
  for (auto &[label, triangles] : triangles_by_label(surface)) {
    const int part = number(label);
    if (part == 0)
      continue;
    const VoxelMask inside = inside_of({surface.points, std::move(triangles)}, grid);
    sizes[part] = std::ranges::count(inside.values, 1);
    for (Index voxel = 0; voxel < grid.size(); ++voxel)
      if (inside[voxel] && sizes[part] < sizes[voxels[voxel]])
        voxels[voxel] = std::uint8_t(part);
  }
  return voxels;
}

Voxels<std::uint8_t> paint_walls(const SurfaceFile &surface, const VoxelGrid &grid, const Numbering &number) {
  const VoxelMask inside = inside_of(surface, grid);
  const Voxels<Index> nearest = band_round(surface.points, surface.triangles, inside).triangles;
  return tabulate<std::uint8_t>(grid, [&](Index voxel, const Vec3 &) {
    return inside[voxel] ? number(surface.labels[nearest[voxel]]) : 0;
  });
}

} // namespace

Voxels<int> resampled(const LabelImage &image, const VoxelGrid &grid) {
  return paint_image<int>(image, grid, std::identity());
}

LabelSource label_source(const LabelImage &image) {
  LabelSource source{.paint = std::bind_front(paint_image<std::uint8_t>, std::cref(image))};
  for (std::size_t voxel = 0; voxel < image.labels.size(); ++voxel)
    if (image.labels[voxel] != 0) {
      source.labels.insert(image.labels[voxel]);
      source.box.add(image.position(voxel));
    }
  source.longest_step = std::max({norm(image.steps[0]), norm(image.steps[1]), norm(image.steps[2])});
  return source;
}

LabelSource label_source(const SurfaceFile &surface) {
  return {.labels = {surface.labels.begin(), surface.labels.end()},
          .box = box_of(surface),
          .paint =
              std::bind_front(is_closed_by_label(surface) ? paint_solids : paint_walls, std::cref(surface))};
}

bool labels_are_parts(const SurfaceFile &surface) {
  const Bounds box = box_of(surface);
  if (triangles_by_label(surface).size() < 2 || !(box.volume() > 0))
    return false;
  if (is_closed_by_label(surface))
    return true;
  // The two sides of a part's wall have the same label.
  const VoxelGrid grid = VoxelGrid::around(box, 0, box.longest_edge() / 120);
  const SurfaceBand band = band_round(surface.points, surface.triangles, inside_of(surface, grid));
  const auto level = [&](const Vec3 &x) { return level_at(band.level, x); };
  double alike_less_unlike = 0;
  for (Index t = 0; t < surface.triangles.size(); ++t) {
    const Vec3 area = area_vector(surface.points, surface.triangles[t]);
    if (!(norm(area) > 0))
      continue;
    Vec3 x = centroid(surface.points, surface.triangles[t]), step = 0.5 * grid.spacing * normalized(area);
    if (level(x + step) > level(x - step))
      step = -step;
    do
      x += step;
    while (level(x) < 0);
    alike_less_unlike += surface.labels[band.triangles.at(x)] == surface.labels[t] ? norm(area) : -norm(area);
  }
  return alike_less_unlike > 0;
}

} // namespace heart_em
