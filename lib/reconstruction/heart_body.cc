#include "reconstruction/heart_body.h"

#include "base/error.h"
#include "base/units.h"
#include "imaging/blobs.h"
#include "mesher/centring.h"
#include "mesher/islands.h"
#include "mesher/mesher.h"
#include "reconstruction/pools.h"
#include "shapes/bricks.h"
#include "shapes/heart.h"
#include "shapes/heart_geometry.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

using enum Region;
using heart_geometry::label_of;

// In an adult's millimetres. A thinner wall would need a much finer mesh.
constexpr double least_wall = 2.5;
constexpr double thickest_wall = 12;

/// Those of the built-in heart.
double usual_wall(Region region) {
  if (region == LV)
    return 9;
  return region == RV ? 4 : 3;
}

constexpr int outside_label = 21, base_label = 25;

} // namespace

HeartBody::HeartBody(const Segmentation &heart, const BloodPools &segmented,
                     const std::map<Region, double> &walls, double rounding)
    : heart_(heart), pools_(parted_pools(segmented, least_wall * heart.mm, rounding)) {
  choose_walls(walls);
  wrap_pools(rounding);
  for (const auto &valve : heart_geometry::valves())
    if (pools_.contains(valve.atrium_or_artery))
      plates_[valve.region] =
          contact_between(pools_.at(valve.ventricle), pools_.at(valve.atrium_or_artery), heart.mm).gap;
  lids_ = find_lids(pools_, heart, notes_);
  for (const Lid &lid : lids_) {
    std::vector<Vec3> points;
    std::ranges::transform(lid.spots, std::back_inserter(points), &SurfaceSpot::position);
    lid_finders_.push_back(std::make_unique<PointFinder>(points));
  }
}

void HeartBody::choose_walls(const std::map<Region, double> &walls) {
  for (const auto &[region, thickness] : walls) {
    if (!pools_.contains(region))
      throw input_error(
          fmt::format("--wall names the {}, which this heart does not have. Leave it out.", name(region)));
    if (!(thickness >= 1.5 * heart_.mm && thickness <= thickest_wall * heart_.mm))
      throw input_error(
          fmt::format("--wall gives the {} {:g} mm; for a heart of this size, expected {:.2g} to {:.2g} mm.",
                      name(region), thickness / units::mm, 1.5 * heart_.mm / units::mm,
                      thickest_wall * heart_.mm / units::mm));
  }
  for (const auto &[region, pool] : pools_) {
    const bool is_bare = bare_share(pool, heart_) > 0.4;
    walls_[region] =
        walls.contains(region) ? walls.at(region) : heart_.mm * (is_bare ? usual_wall(region) : least_wall);
    notes_.push_back(fmt::format(
        fmt::runtime(is_bare ? "Gave the {} a wall of {:.2g} mm."
                             : "Closed the wall of the {}, and made it at least {:.2g} mm thick."),
        name(region), walls_[region] / units::mm));
  }
}

void HeartBody::wrap_pools(double rounding) {
  const VoxelMask segmented = heart_.mask_of([&](int part) {
    return heart_.parts[part].is(LabelMeaning::blood) || heart_.parts[part].is(LabelMeaning::solid);
  });
  outside_ = smooth_piece(segmented, heart_.blur);
  blood_ = LevelSet(outside_.grid, HUGE_VALF);
  nearest_pools_ = Voxels<Region>(outside_.grid);
  for (const auto &entry : pools_)
    outside_.grid.for_each([&, wall = walls_.at(entry.first)](Index voxel, const Vec3 &x) {
      const double distance = entry.second.distance_at(x);
      outside_[voxel] = std::min(outside_[voxel], float(distance - wall));
      if (distance < blood_[voxel]) {
        blood_[voxel] = float(distance);
        nearest_pools_[voxel] = entry.first;
      }
    });
  outside_ =
      whole_piece(blurred(closed(signed_distance(whole_piece(outside_)), 1.5 * rounding), 0.6 * rounding));
}

std::optional<Region> HeartBody::segmented_region(const Vec3 &x) const {
  const Segmentation::Part &part = heart_.parts[heart_.voxels.at(x)];
  if (part.is(LabelMeaning::solid) && part.meaning)
    return part.meaning->region;
  // Smoothing has moved the surfaces a little.
  for (int axis = 0; axis < 3; ++axis)
    for (const double step : {-heart_.blur, heart_.blur})
      if (const auto &meaning = heart_.parts[heart_.voxels.at(x + step * Mat3::identity()[axis])].meaning;
          meaning && meaning->matter == LabelMeaning::solid)
        return meaning->region;
  return {};
}

Region HeartBody::region_at(const Vec3 &x) const {
  const double mm = heart_.mm;
  const auto distance = [&](Region region) { return pools_.at(region).distance_at(x); };
  const Region nearest = nearest_pools_.at(x);
  for (const auto &valve : heart_geometry::valves())
    if (plates_.contains(valve.region) && (nearest == valve.ventricle || nearest == valve.atrium_or_artery) &&
        distance(valve.ventricle) + distance(valve.atrium_or_artery) < plates_.at(valve.region) + 1.5 * mm)
      return valve.region;
  for (std::size_t i = 0; i < lids_.size(); ++i)
    if (lids_[i].chamber == nearest && norm(lids_[i].spots[lid_finders_[i]->nearest(x)].position - x) <
                                           std::abs(distance(nearest)) + 0.7 * mm)
      return lids_[i].region;

  if (const auto given = segmented_region(x)) {
    // One label may hold the walls of several chambers. A wall beyond another pool is that pool's.
    const bool is_beyond =
        pools_.contains(*given) && distance(*given) > distance(nearest) + 10 * mm &&
        dot(slope_at(pools_.at(*given).distance, x), slope_at(pools_.at(nearest).distance, x)) > -0.3;
    if (plates_.contains(*given) || (pools_.contains(*given) && !is_beyond))
      return *given;
  }
  return std::ranges::min_element(walls_, {},
                                  [&](const auto &wall) { return distance(wall.first) - wall.second; })
      ->first;
}

bool HeartBody::is_on_base(const Mesh &mesh, Index face) const {
  const Vec3 x = centroid(mesh.points, mesh.faces[face]),
             normal = normalized(area_vector(mesh.points, mesh.faces[face]));
  for (std::size_t i = 0; i < lids_.size(); ++i)
    if (const SurfaceSpot &spot = lids_[i].spots[lid_finders_[i]->nearest(x)];
        norm(spot.position - x) < thickest_wall * heart_.mm && dot(spot.normal, normal) > 0.7)
      return true;
  return false;
}

LabelledMesh HeartBody::mesh(double size) const {
  check_cell_count(tetrahedra_in(measure(outside_).volume - measure(blood_).volume, size), size);
  const auto label_at = [&](const Vec3 &x) {
    if (level_at(blood_, x) < 0)
      return -label_of(nearest_pools_.at(x));
    return level_at(outside_, x) < 0 ? 1 : 0;
  };
  LabelledMesh result{
      mesh_labelled_function({label_at, outside_.grid.origin, outside_.grid.far_corner()}, size), {}};
  Mesh &mesh = result.mesh;
  centre_boundary(mesh, [&](const Vec3 &x) { return std::max(level_at(outside_, x), -level_at(blood_, x)); });
  for (Index cell = 0; cell < mesh.cells.size(); ++cell)
    mesh.cell_labels[cell] = label_of(region_at(centroid(mesh.points, mesh.cells[cell])));
  complete_valves(mesh);
  absorb_islands(mesh, std::array{label_of(vein_caps)});

  const bool has_base = !pools_.contains(LA) && !pools_.contains(RA);
  for (Index face = 0; face < mesh.faces.size(); ++face)
    if (int &label = mesh.face_labels[face]; label < 0)
      label = -label;
    else
      label = has_base && is_on_base(mesh, face) ? base_label : outside_label;
  name_regions(result);
  for (const auto &[region, pool] : pools_)
    result.labels.surfaces[std::string(name(region))] = {label_of(region)};
  if (std::ranges::count(mesh.face_labels, base_label) > 0)
    result.labels.surfaces[surface::base] = {base_label};
  return result;
}

} // namespace heart_em
