#pragma once

#include "parallel/communicator.h"
#include "transfer/graph.h"

#include <functional>
#include <vector>

// Bodies on which a transfer is put to the test. Lengths are in millimetres.
namespace heart_em::bands {

/// A curved strip in the plane y = 0, extruded along y.
struct Band {
  /// The point at a fraction of the way along the strip and across it.
  std::function<Vec3(double along, double across)> point;
  double height = 0;
  /// Smooth inside the body, but far apart on the two sides of its gap.
  std::function<double(const Vec3 &)> field;
  std::function<bool(const Vec3 &)> near_gap;
};

/// Round the y axis, cut open by a slit 10 mm wide about the half-plane z = 0, x > 0. The field is the angle.
Band slit_ring(double inner_radius = 100, double outer_radius = 200, double height = 100);
/// A wall 4 mm thick that doubles back on itself with a gap of 2 mm. The field is the length along it.
Band tight_fold();

struct BandMesh {
  std::vector<Vec3> points;
  std::vector<Index> numbers;
  std::vector<Index> cells;
  int points_per_cell = 4;

  GeodesicGraph graph() const { return {points, numbers, cells, points_per_cell}; }
  std::vector<Vec3> centroids() const;
  double greatest_diameter() const;
  /// The cells of one of `n` slices across the `axis`, with their points. Neighbouring slices share points.
  BandMesh slice(int axis, int i, int n) const;
};

/// Unstructured, by Gmsh.
BandMesh tetrahedra(const Band &band, double edge);
BandMesh hexahedra(const Band &band, double edge);

/// The points in one of `n` slices across the `axis`, of equal counts.
std::vector<Vec3> slice_of(const std::vector<Vec3> &points, int axis, int i, int n);

std::vector<double> values_at(std::span<const Vec3> points, const std::function<double(const Vec3 &)> &field);

/// The greatest errors, over the greatest magnitude of the field.
struct Errors {
  double everywhere = 0;
  double near_gap = 0;
};

/// Collective.
Errors errors_of(const Communicator &ranks, const Band &band, std::span<const Vec3> points,
                 std::span<const double> values);

} // namespace heart_em::bands
