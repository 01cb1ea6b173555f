#pragma once

#include "base/geometry.h"

#include <initializer_list>
#include <span>
#include <vector>

namespace heart_em {

/// The points of cells or faces that all have the same number of them, in VTK's order.
struct Connectivity {
  int width = 4;
  std::vector<Index> points;

  Index size() const { return static_cast<Index>(points.size() / width); }
  std::span<const Index> operator[](Index i) const {
    return {&points[std::size_t(i) * width], std::size_t(width)};
  }
  std::span<Index> operator[](Index i) { return {&points[std::size_t(i) * width], std::size_t(width)}; }
  void push_back(std::span<const Index> item) { points.insert(points.end(), item.begin(), item.end()); }
  void push_back(std::initializer_list<Index> item) { points.insert(points.end(), item); }

  /// The chosen cells or faces, in that order.
  Connectivity subset(std::span<const Index> chosen) const {
    Connectivity result{width};
    for (const Index i : chosen)
      result.push_back((*this)[i]);
    return result;
  }

  void members(auto &visit) { visit(width, points); }
};

/// A volume mesh of one kind of cell (see mesh/element.h) in flat arrays, whole on one rank. Lengths are in
/// metres.
struct Mesh {
  std::vector<Vec3> points;
  Connectivity cells{4}; ///< Of positive volume.
  std::vector<int> cell_labels;
  Connectivity faces{3}; ///< On the boundary they face out of the solid.
  std::vector<int> face_labels;

  Index n_points() const { return static_cast<Index>(points.size()); }
  void members(auto &visit) { visit(points, cells, cell_labels, faces, face_labels); }
};

inline Vec3 centroid(std::span<const Vec3> points, std::span<const Index> item) {
  Vec3 sum;
  for (const Index i : item)
    sum += points[i];
  return sum / static_cast<double>(item.size());
}

/// The edges from a tetrahedron's first point to the other three, as rows.
inline Mat3 edge_matrix(std::span<const Vec3> points, std::span<const Index> cell) {
  const Vec3 &origin = points[cell[0]];
  return {{points[cell[1]] - origin, points[cell[2]] - origin, points[cell[3]] - origin}};
}

/// Of a straight-sided tetrahedron.
inline double volume(std::span<const Vec3> points, std::span<const Index> cell) {
  return determinant(edge_matrix(points, cell)) / 6;
}

/// The gradients of the linear shape functions of points 1 to 3, as rows. That of point 0 is minus their sum.
inline Mat3 shape_gradients(std::span<const Vec3> points, std::span<const Index> cell) {
  return transpose(inverse(edge_matrix(points, cell)));
}

/// A triangle's area times its normal.
inline Vec3 area_vector(std::span<const Vec3> points, std::span<const Index> face) {
  return 0.5 * cross(points[face[1]] - points[face[0]], points[face[2]] - points[face[0]]);
}

} // namespace heart_em
