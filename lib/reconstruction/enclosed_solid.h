#pragma once

#include "imaging/rasterise.h"
#include "mesh_io/mesh_file.h"

namespace heart_em {

/// The most voxels of any grid. Work on one takes about 30 bytes a voxel.
constexpr double most_voxels = 6e7;

/// Refuses a surface that is too far from closed to have an inside.
VoxelMask inside_of(const SurfaceFile &surface, const VoxelGrid &grid);

/// The box of the points that triangles use.
Bounds box_of(const SurfaceFile &surface);

/// The solid that a surface encloses, on voxels fine enough for its walls. The surface must outlive it.
class EnclosedSolid {
public:
  explicit EnclosedSolid(const SurfaceFile &surface);

  double volume() const { return volume_; }
  /// Twice the volume over the area.
  double mean_thickness() const { return thickness_; }

  /// Of its largest piece, with cells labelled 1. It tries with the sharp edges, without them, and with
  /// narrow clefts filled; a note tells of the last two.
  Mesh mesh(double size, std::vector<std::string> &notes) const;

  /// The triangle nearest to a face of such a mesh.
  Index triangle_under(const Mesh &mesh, Index face) const;

private:
  const SurfaceFile &surface_;
  double volume_ = 0, thickness_ = 0;
  SurfaceBand band_;
};

} // namespace heart_em
