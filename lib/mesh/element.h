#pragma once

#include "mesh/mesh.h"

#include <functional>
#include <vector>

namespace heart_em {

/// The shape functions of an element at one point of the reference cell.
struct ShapePoint {
  Vec3 position;
  double weight = 0; ///< Of the quadrature rule, if the point belongs to one.
  std::vector<double> values;
  std::vector<Vec3> gradients; ///< By the reference coordinates.
};

/// An isoparametric Lagrange element with its points in VTK's order, corners first: tetrahedra of 4 or 10
/// points, hexahedra of 8 or 27, and their faces of 3, 6, 4 or 9. Reference cells lie in [0, 1]^3.
struct Element {
  int dimension = 3;
  bool is_simplex = true;
  int degree = 1;
  int n_corners = 4;
  std::vector<Vec3> nodes;
  /// The local points of each face of a cell, ordered as a face element that faces outwards.
  std::vector<std::vector<int>> faces;
  std::function<ShapePoint(const Vec3 &)> at;

  static const Element &of_cells(const Mesh &mesh) { return find(3, mesh.cells.width); }
  static const Element &of_faces(const Mesh &mesh) { return find(2, mesh.faces.width); }
  static const Element &find(int dimension, int n_points);

  int n_points() const { return static_cast<int>(nodes.size()); }
  /// A Gauss rule with positive weights, exact for polynomials up to this degree (at most 5 on simplices).
  std::vector<ShapePoint> quadrature(int exact_degree) const;
};

inline Vec3 position_at(const ShapePoint &shape, std::span<const Vec3> points, std::span<const Index> item) {
  Vec3 sum;
  for (std::size_t a = 0; a < item.size(); ++a)
    sum += shape.values[a] * points[item[a]];
  return sum;
}

/// The derivatives of the position by the reference coordinates, one in each row.
inline Mat3 tangents_at(const ShapePoint &shape, std::span<const Vec3> points, std::span<const Index> item) {
  Mat3 sum;
  for (std::size_t a = 0; a < item.size(); ++a)
    sum += outer(shape.gradients[a], points[item[a]]);
  return sum;
}

/// The same cells and faces, in the same order, as straight-sided quadratic elements. The points of `linear`
/// keep their numbers.
Mesh quadratic_mesh(const Mesh &linear);

} // namespace heart_em
