#include "imaging/rasterise.h"

#include <optional>

namespace heart_em {
namespace {

/// The first and the last voxel of the box round a triangle.
std::array<VoxelPlace, 2> voxels_round(std::span<const Vec3> points, std::span<const Index> triangle,
                                       const VoxelGrid &grid, double margin) {
  Bounds box;
  for (const Index point : triangle)
    box.add(points[point]);
  const Vec3 reach{margin, margin, margin};
  return {grid.place_at(box.low - reach), grid.place_at(box.high + reach)};
}

/// Where the line through `x` along an axis meets a triangle. Triangles that share an edge compute the same
/// number for it, so that a line meets exactly one of them.
std::optional<double> piercing(const Vec3 &x, int axis, std::span<const Vec3> points,
                               std::span<const Index> triangle) {
  double total = 0, moment = 0;
  int n_left = 0;
  for (int i = 0; i < 3; ++i) {
    const Index from = triangle[(i + 1) % 3], to = triangle[(i + 2) % 3];
    const double area = cross(points[std::min(from, to)] - x, points[std::max(from, to)] - x)[axis];
    n_left += (area >= 0) == (from < to);
    total += from < to ? area : -area;
    moment += (from < to ? area : -area) * points[triangle[i]][axis];
  }
  return n_left % 3 == 0 && total != 0 ? std::optional(moment / total) : std::nullopt;
}

/// The places at which each line along an axis meets the surface, by the line's first voxel.
std::vector<std::pair<Index, double>> piercings(std::span<const Vec3> points, const Connectivity &triangles,
                                                const VoxelGrid &grid, int axis) {
  const int u = (axis + 1) % 3, v = (axis + 2) % 3;
  std::vector<std::pair<Index, double>> hits;
  for (Index t = 0; t < triangles.size(); ++t) {
    const auto [low, high] = voxels_round(points, triangles[t], grid, 0);
    VoxelPlace at{};
    for (at[u] = low[u]; at[u] <= high[u]; ++at[u])
      for (at[v] = low[v]; at[v] <= high[v]; ++at[v])
        if (const auto height = piercing(grid.position(at), axis, points, triangles[t]))
          hits.emplace_back(grid.number(at), (*height - grid.origin[axis]) / grid.spacing);
  }
  std::ranges::sort(hits);
  return hits;
}

double distance_to_edge(const Vec3 &x, const Vec3 &from, const Vec3 &to) {
  const Vec3 edge = to - from;
  const double along = dot(x - from, edge);
  return norm(x - from - (along <= 0 ? 0 : std::min(along / dot(edge, edge), 1.0)) * edge);
}

} // namespace

Enclosure enclosure_of(std::span<const Vec3> points, const Connectivity &triangles, const VoxelGrid &grid) {
  Voxels<std::int8_t> votes(grid);
  double n_lines = 0, n_odd = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const auto hits = piercings(points, triangles, grid, axis);
    for (Index voxel = 0; voxel < grid.size(); ++voxel)
      --votes[voxel];
    for (auto first = hits.begin(), end = first; first != hits.end(); first = end) {
      end = std::find_if(first, hits.end(), [&](const auto &hit) { return hit.first != first->first; });
      const bool abstains = (end - first) % 2 == 1;
      n_lines += 1;
      n_odd += abstains;
      auto next = first;
      for (int i = 0; i < grid.counts[axis]; ++i) {
        while (next != end && next->second < i)
          ++next;
        votes[first->first + i * grid.strides()[axis]] +=
            std::int8_t(abstains ? 1 : 2 * ((next - first) % 2));
      }
    }
  }
  return {mask_where(grid, [&](Index voxel) { return votes[voxel] > 0; }), n_odd / std::max(n_lines, 1.0)};
}

double distance_to_triangle(const Vec3 &x, std::span<const Vec3> points, std::span<const Index> triangle) {
  const Vec3 normal = area_vector(points, triangle);
  double distance = HUGE_VAL;
  for (int i = 0; i < 3; ++i) {
    const Vec3 &from = points[triangle[i]], &to = points[triangle[(i + 1) % 3]];
    if (dot(cross(to - from, x - from), normal) <= 0)
      distance = std::min(distance, distance_to_edge(x, from, to));
  }
  return distance < HUGE_VAL ? distance : std::abs(dot(x - points[triangle[0]], normal)) / norm(normal);
}

SurfaceBand band_round(std::span<const Vec3> points, const Connectivity &triangles, const VoxelMask &inside) {
  const VoxelGrid &grid = inside.grid;
  const double width = 2 * grid.spacing;
  SurfaceBand band{LevelSet(grid, float(width)), Voxels<Index>(grid, -1)};
  for (Index t = 0; t < triangles.size(); ++t) {
    const auto [low, high] = voxels_round(points, triangles[t], grid, width - grid.spacing / 2);
    const Vec3 normal = normalized(area_vector(points, triangles[t]));
    for (int k = low[2]; k <= high[2]; ++k)
      for (int j = low[1]; j <= high[1]; ++j)
        for (int i = low[0]; i <= high[0]; ++i) {
          const Index voxel = grid.number({i, j, k});
          const Vec3 x = grid.position({i, j, k});
          if (std::abs(dot(x - points[triangles[t][0]], normal)) > band.level[voxel])
            continue;
          if (const double distance = distance_to_triangle(x, points, triangles[t]);
              distance < band.level[voxel]) {
            band.level[voxel] = float(distance);
            band.triangles[voxel] = t;
          }
        }
  }
  const Voxels<Index> nearest =
      nearest_voxels(mask_where(grid, [&](Index voxel) { return band.triangles[voxel] >= 0; }));
  for (Index voxel = 0; voxel < grid.size(); ++voxel) {
    band.triangles[voxel] = band.triangles[nearest[voxel]];
    if (inside[voxel])
      band.level[voxel] = -band.level[voxel];
  }
  return band;
}

} // namespace heart_em
