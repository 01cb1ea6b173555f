#include "reconstruction/enclosed_solid.h"

#include "anatomy/heart_parts.h"
#include "base/error.h"
#include "base/units.h"
#include "imaging/blobs.h"
#include "mesher/centring.h"
#include "mesher/mesher.h"
#include "reconstruction/creases.h"
#include "shapes/bricks.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

/// Meshes the largest piece of a shape, and fills the holes that are too small for the size.
Mesh mesh_shape(const LevelSet &shape, const std::vector<std::vector<Vec3>> &creases, double size,
                unsigned n_attempts) {
  const VoxelGrid &grid = shape.grid;
  LevelSet solid = whole_piece(shape);
  VoxelMask cavities(grid);
  std::uint8_t n_cavities = 0;
  for (const Blob &hole : find_holes(inside_of(shape)))
    if (double(hole.size()) * grid.voxel_volume() > std::pow(size, 3) && n_cavities < UINT8_MAX) {
      ++n_cavities;
      for (const Index voxel : hole) {
        solid[voxel] = shape[voxel];
        cavities[voxel] = n_cavities;
      }
    }
  const Voxels<Index> nearest_void =
      nearest_voxels(mask_where(grid, [&](Index voxel) { return solid[voxel] >= 0; }));
  const auto level = [&](const Vec3 &x) { return level_at(solid, x); };
  const auto label_at = [&](const Vec3 &x) { return level(x) < 0 ? 1 : -cavities[nearest_void.at(x)]; };
  Mesh mesh = mesh_labelled_function({label_at, grid.origin, grid.far_corner(), creases}, size, n_attempts);
  centre_boundary(mesh, level, creases);
  return mesh;
}

} // namespace

VoxelMask inside_of(const SurfaceFile &surface, const VoxelGrid &grid) {
  constexpr double most_open_share = 0.15;
  Enclosure enclosure = enclosure_of(surface.points, surface.triangles, grid);
  if (enclosure.open_share > most_open_share)
    throw input_error(fmt::format(
        "The surface is open, as at {}: {:.0f} % of the lines through it meet it an odd number of times. "
        "Give "
        "the whole boundary of the walls or of the blood pools, without inner faces.",
        in_mm(find_open_edges(surface.points, surface.triangles).place), 100 * enclosure.open_share));
  return std::move(enclosure.inside);
}

Bounds box_of(const SurfaceFile &surface) {
  Bounds box;
  for (const Index point : surface.triangles.points)
    box.add(surface.points[point]);
  return box;
}

EnclosedSolid::EnclosedSolid(const SurfaceFile &surface) : surface_(surface) {
  constexpr double voxels_per_wall = 7;
  const Bounds box = box_of(surface);
  double area = 0;
  for (Index t = 0; t < surface.triangles.size(); ++t)
    area += norm(area_vector(surface.points, surface.triangles[t]));
  if (box.volume() > 0)
    volume_ = volume_of(inside_of(surface, VoxelGrid::around(box, 0, box.longest_edge() / 100)));
  if (!(volume_ > 0))
    throw input_error("The surface encloses no volume. Give the whole boundary of the walls.");
  thickness_ = 2 * volume_ / area;
  const double spacing = std::max(std::min(thickness_ / voxels_per_wall, box.longest_edge() / 60),
                                  std::cbrt(box.volume() / most_voxels));
  band_ = band_round(surface.points, surface.triangles,
                     inside_of(surface, VoxelGrid::around(box, thickness_ / 2, spacing)));
  volume_ = measure(band_.level).volume;
}

Mesh EnclosedSolid::mesh(double size, std::vector<std::string> &notes) const {
  const double n_cells = tetrahedra_in(volume_, size);
  check_cell_count(n_cells, size);
  // A large mesh takes long to try again, and loses little to the repairs below.
  const unsigned n_attempts = n_cells > 1e5 ? 1 : usual_attempts;
  const auto creases = find_creases(surface_, size);
  const auto attempt = [&](const LevelSet &shape, bool keeps_creases) -> std::optional<Mesh> {
    try {
      return mesh_shape(shape, keeps_creases ? creases : decltype(creases)(), size, n_attempts);
    } catch (const Error &) {
      return {};
    }
  };
  if (auto mesh = attempt(band_.level, true))
    return std::move(*mesh);

  const double radius = std::min(size, thickness_) / 3;
  notes.push_back(fmt::format("Filled clefts narrower than {:.2g} mm.", 2 * radius / units::mm));
  const LevelSet filled = closed(signed_distance(band_.level), radius);
  if (!creases.empty()) {
    if (auto mesh = attempt(filled, true))
      return std::move(*mesh);
    notes.emplace_back("Rounded the sharp edges, which a smaller size may keep.");
  }
  if (auto mesh = attempt(blurred(filled, radius / 2), false))
    return std::move(*mesh);

  const double thin = 0.75 * radius;
  notes.push_back(fmt::format("Added {:.2g} mm to both sides of walls thinner than {:.2g} mm.",
                              thin / units::mm, 2 * thin / units::mm));
  return mesh_shape(blurred(closed(thickened(filled, thin), radius), radius / 2), {}, size, usual_attempts);
}

Index EnclosedSolid::triangle_under(const Mesh &mesh, Index face) const {
  const Vec3 centre = centroid(mesh.points, mesh.faces[face]);
  const Vec3 area = area_vector(mesh.points, mesh.faces[face]);
  // Beside a sharp edge, the direction tells the two sides apart.
  const auto misfit = [&](Index t) {
    const double cosine =
        dot(normalized(area), normalized(area_vector(surface_.points, surface_.triangles[t])));
    return distance_to_triangle(centre, surface_.points, surface_.triangles[t]) +
           (std::abs(cosine) > 0.7 ? 0 : 0.5 * std::sqrt(norm(area)));
  };
  const double h = band_.level.grid.spacing;
  std::vector<Index> candidates;
  for (const double i : {-h, 0.0, h})
    for (const double j : {-h, 0.0, h})
      for (const double k : {-h, 0.0, h})
        candidates.push_back(band_.triangles.at(centre + Vec3{i, j, k}));
  return std::ranges::min(candidates, {}, misfit);
}

} // namespace heart_em
