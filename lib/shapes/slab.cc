#include "shapes/slab.h"

#include "shapes/bricks.h"

#include <algorithm>

namespace heart_em {

namespace {

using Triple = std::array<int, 3>;
constexpr int tissue_label = 1;
constexpr std::array side_names{"x_min", "x_max", "y_min", "y_max", "z_min", "z_max"};

void add_grid_brick(Mesh &mesh, const Triple &at, const Triple &n) {
  Brick brick;
  for (int c = 0; c < 8; ++c)
    brick[c] = at[0] + c % 2 + (n[0] + 1) * (at[1] + c / 2 % 2 + (n[1] + 1) * (at[2] + c / 4));
  add_brick(mesh, brick, tissue_label);
  for (int side = 0; side < 6; ++side)
    if (at[side / 2] == (side % 2 == 0 ? 0 : n[side / 2] - 1))
      add_side(mesh, brick, side, side + 1);
}

} // namespace

void SlabShape::declare(Section &section) {
  section.add("extent", extent, "m", positive, "The lengths along x, y and z, from the origin.");
  declare_cell_kind(section, cells);
}

LabelledMesh slab(const SlabShape &shape, double size) {
  const auto count = [&](int axis) { return std::max(1.0, std::round(shape.extent[axis] / size)); };
  check_cell_count(6 * count(0) * count(1) * count(2), size);
  const Triple n{int(count(0)), int(count(1)), int(count(2))};

  LabelledMesh result{empty_mesh(shape.cells), {}};
  const auto along = [&](int axis, int i) { return shape.extent[axis] * (double(i) / n[axis]); };
  for (int k = 0; k <= n[2]; ++k)
    for (int j = 0; j <= n[1]; ++j)
      for (int i = 0; i <= n[0]; ++i) {
        result.mesh.points.push_back({along(0, i), along(1, j), along(2, k)});
        if (i < n[0] && j < n[1] && k < n[2])
          add_grid_brick(result.mesh, {i, j, k}, n);
      }
  result.labels.regions["tissue"] = {tissue_label};
  for (int side = 0; side < 6; ++side)
    result.labels.surfaces[side_names[side]] = {side + 1};
  return result;
}

} // namespace heart_em
