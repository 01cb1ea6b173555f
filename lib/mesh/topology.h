#pragma once

#include "mesh/mesh.h"

#include <functional>

// Who touches whom in a mesh of any element. Everything here takes time in proportion to the mesh's size.
namespace heart_em {

constexpr Index no_index = -1;

using IndexFilter = std::function<bool(Index)>;

/// For each point, the cells or faces that hold it, in rising order.
class Incidence {
public:
  Incidence(const Connectivity &items, Index n_points);
  std::span<const Index> operator[](Index point) const {
    return std::span(items_).subspan(starts_[point], starts_[point + 1] - starts_[point]);
  }

private:
  std::vector<std::size_t> starts_;
  std::vector<Index> items_;
};

/// For each cell, the cell behind each of its faces (in the order of Element::faces), or `no_index`.
/// A face of three or more cells is an input error.
Connectivity face_neighbours(const Mesh &mesh);

struct Boundary {
  Connectivity faces;       ///< Facing out of the solid.
  std::vector<Index> cells; ///< The cell of each face.
};

Boundary boundary_of(const Mesh &mesh);

/// For each of `faces`, the first of the faces or cells `among` that has all its points, or `no_index`.
std::vector<Index> match_faces(const Connectivity &faces, const Connectivity &among, Index n_points);

/// Connected pieces, numbered in the order of their first items.
struct Pieces {
  int count = 0;
  std::vector<int> of_item; ///< `no_index` for an item that was left out.

  /// The items of each piece.
  std::vector<std::vector<Index>> lists() const;
};

/// The pieces that the cells or faces for which `keep` holds form through shared points.
Pieces pieces_joined_by_points(const Connectivity &items, Index n_points, const IndexFilter &keep);

/// The pieces that faces form through edges of just two faces, so that sheets which only touch stay apart.
Pieces pieces_joined_by_edges(const Connectivity &faces, Index n_points);

/// The edges that only one of the chosen faces has, directed as in that face: the rim of a surface.
Connectivity rim_of(const Connectivity &faces, std::span<const Index> chosen);

/// A part of a mesh, and the numbers that its points, cells and faces have in the whole, in rising order.
struct Submesh {
  Mesh mesh;
  std::vector<Index> points, cells, faces;

  void members(auto &visit) { visit(mesh, points, cells, faces); }
};

/// The cells for which `keep` holds, with their points and those of the mesh's faces that are theirs.
Submesh submesh(const Mesh &mesh, const IndexFilter &keep);

} // namespace heart_em
