#pragma once

#include "anatomy/point_finder.h"
#include "reconstruction/lids.h"
#include "shapes/labelled_mesh.h"

namespace heart_em {

/// The solid of a heart: the walls that were segmented, and those that its pools lack.
class HeartBody {
public:
  /// `walls` replaces the least thickness of some walls. Clefts and strands thinner than twice `rounding` go.
  HeartBody(const Segmentation &heart, const BloodPools &segmented, const std::map<Region, double> &walls,
            double rounding);

  const std::vector<std::string> &notes() const { return notes_; }

  /// With the labels of the built-in heart. Its surfaces are the cavities, and the base if it has no atria.
  LabelledMesh mesh(double size) const;

private:
  void choose_walls(const std::map<Region, double> &walls);
  void wrap_pools(double rounding);
  std::optional<Region> segmented_region(const Vec3 &x) const;
  Region region_at(const Vec3 &x) const;
  bool is_on_base(const Mesh &mesh, Index face) const;

  const Segmentation &heart_;
  std::vector<std::string> notes_;
  BloodPools pools_;
  std::map<Region, double> walls_;
  std::map<Region, double> plates_; ///< The thickness of each valve between two pools.
  std::vector<Lid> lids_;
  std::vector<std::unique_ptr<PointFinder>> lid_finders_;
  LevelSet outside_, blood_;
  Voxels<Region> nearest_pools_;
};

} // namespace heart_em
