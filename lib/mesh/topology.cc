#include "mesh/topology.h"

#include "base/error.h"
#include "mesh/element.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <numeric>

namespace heart_em {
namespace {

class DisjointSets {
public:
  explicit DisjointSets(Index size) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0); }
  Index root(Index i) {
    while (parents_[i] != i)
      i = parents_[i] = parents_[parents_[i]];
    return i;
  }
  void join(Index a, Index b) {
    a = root(a);
    b = root(b);
    parents_[std::max(a, b)] = std::min(a, b);
  }

private:
  std::vector<Index> parents_;
};

/// Numbers the values below `n_roots` that `root_of` gives, as they first appear.
Pieces number_pieces(Index n_items, Index n_roots, const std::function<Index(Index)> &root_of) {
  Pieces pieces{0, std::vector<int>(n_items, no_index)};
  std::vector<int> piece_of_root(n_roots, no_index);
  for (Index i = 0; i < n_items; ++i)
    if (const Index root = root_of(i); root != no_index) {
      if (piece_of_root[root] == no_index)
        piece_of_root[root] = pieces.count++;
      pieces.of_item[i] = piece_of_root[root];
    }
  return pieces;
}

bool holds_all(std::span<const Index> item, std::span<const Index> points) {
  return std::ranges::all_of(points, [&](Index p) { return std::ranges::find(item, p) != item.end(); });
}

/// Calls `visit(face, from, to, others)` for each edge of each face, with the other faces at that edge.
template <typename Visit>
void for_each_edge(const Connectivity &faces, Index n_points, const Visit &visit) {
  const int n_corners = Element::find(2, faces.width).n_corners;
  const Incidence faces_at(faces, n_points);
  std::vector<Index> others;
  for (Index face = 0; face < faces.size(); ++face)
    for (int corner = 0; corner < n_corners; ++corner) {
      const Index from = faces[face][corner];
      const Index to = faces[face][(corner + 1) % n_corners];
      others.clear();
      std::ranges::set_intersection(faces_at[from], faces_at[to], std::back_inserter(others));
      std::erase(others, face);
      visit(face, from, to, others);
    }
}

/// One face of one cell, known by its three lowest corners.
struct Side {
  std::array<Index, 3> corners;
  Index cell;
  int face;
};

Side side_of(std::span<const Index> points, const Element &element, Index cell, int face) {
  const std::vector<int> &local = element.faces[face];
  std::array<Index, 4> c{points[local[0]], points[local[1]], points[local[2]],
                         element.is_simplex ? std::numeric_limits<Index>::max() : points[local[3]]};
  for (const auto &[i, j] : {std::pair{0, 1}, {2, 3}, {0, 2}, {1, 3}, {1, 2}})
    std::tie(c[i], c[j]) = std::pair{std::min(c[i], c[j]), std::max(c[i], c[j])};
  return {{c[0], c[1], c[2]}, cell, face};
}

} // namespace

Incidence::Incidence(const Connectivity &items, Index n_points)
    : starts_(n_points + 2), items_(items.points.size()) {
  for (const Index point : items.points)
    ++starts_[point + 2];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (Index i = 0, n = items.size(); i < n; ++i)
    for (const Index point : items[i])
      items_[starts_[point + 1]++] = i;
}

Connectivity face_neighbours(const Mesh &mesh) {
  const Element &element = Element::of_cells(mesh);
  const int n_faces = static_cast<int>(element.faces.size());
  Connectivity neighbours{n_faces, std::vector<Index>(std::size_t(mesh.cells.size()) * n_faces, no_index)};
  const Incidence cells_at(mesh.cells, mesh.n_points());
  std::vector<Side> sides;
  for (Index point = 0; point < mesh.n_points(); ++point) {
    sides.clear();
    for (const Index cell : cells_at[point])
      for (int face = 0; face < n_faces; ++face)
        if (const Side side = side_of(mesh.cells[cell], element, cell, face); side.corners[0] == point)
          sides.push_back(side);
    std::ranges::sort(sides, {}, &Side::corners);
    for (std::size_t i = 1; i < sides.size(); ++i) {
      const Side &a = sides[i - 1];
      const Side &b = sides[i];
      if (a.corners != b.corners)
        continue;
      if (neighbours[a.cell][a.face] != no_index)
        throw input_error(fmt::format("the mesh has a face of three or more cells at ({:.4g}) m, so cells "
                                      "overlap or are repeated there. Mend the mesh.",
                                      fmt::join(mesh.points[point].entries, ", ")));
      neighbours[a.cell][a.face] = b.cell;
      neighbours[b.cell][b.face] = a.cell;
    }
  }
  return neighbours;
}

Boundary boundary_of(const Mesh &mesh) {
  const Element &element = Element::of_cells(mesh);
  const Connectivity neighbours = face_neighbours(mesh);
  Boundary boundary{{static_cast<int>(element.faces[0].size())}};
  for (Index cell = 0; cell < mesh.cells.size(); ++cell)
    for (int face = 0; face < neighbours.width; ++face)
      if (neighbours[cell][face] == no_index) {
        for (const int local : element.faces[face])
          boundary.faces.points.push_back(mesh.cells[cell][local]);
        boundary.cells.push_back(cell);
      }
  return boundary;
}

std::vector<Index> match_faces(const Connectivity &faces, const Connectivity &among, Index n_points) {
  const Incidence candidates(among, n_points);
  std::vector<Index> matches(faces.size(), no_index);
  for (Index face = 0; face < faces.size(); ++face) {
    // The least busy point, since the hub of a fan may have very many faces.
    const Index point = std::ranges::min(faces[face], {}, [&](Index p) { return candidates[p].size(); });
    for (const Index candidate : candidates[point])
      if (holds_all(among[candidate], faces[face])) {
        matches[face] = candidate;
        break;
      }
  }
  return matches;
}

std::vector<std::vector<Index>> Pieces::lists() const {
  std::vector<std::vector<Index>> result(count);
  for (Index i = 0; i < std::ssize(of_item); ++i)
    if (of_item[i] != no_index)
      result[of_item[i]].push_back(i);
  return result;
}

Pieces pieces_joined_by_points(const Connectivity &items, Index n_points, const IndexFilter &keep) {
  DisjointSets sets(n_points);
  for (Index i = 0; i < items.size(); ++i)
    if (keep(i))
      for (const Index point : items[i])
        sets.join(items[i][0], point);
  return number_pieces(items.size(), n_points,
                       [&](Index i) { return keep(i) ? sets.root(items[i][0]) : no_index; });
}

Pieces pieces_joined_by_edges(const Connectivity &faces, Index n_points) {
  DisjointSets sets(faces.size());
  for_each_edge(faces, n_points, [&](Index face, Index, Index, const std::vector<Index> &others) {
    if (others.size() == 1)
      sets.join(face, others[0]);
  });
  return number_pieces(faces.size(), faces.size(), [&](Index face) { return sets.root(face); });
}

Connectivity rim_of(const Connectivity &faces, std::span<const Index> chosen) {
  const Connectivity surface = faces.subset(chosen);
  Connectivity rim{2};
  if (!chosen.empty())
    for_each_edge(surface, std::ranges::max(surface.points) + 1,
                  [&](Index, Index from, Index to, const std::vector<Index> &others) {
                    if (others.empty())
                      rim.push_back({from, to});
                  });
  return rim;
}

Submesh submesh(const Mesh &mesh, const IndexFilter &keep) {
  Submesh part{{{}, {mesh.cells.width}, {}, {mesh.faces.width}, {}}};
  std::vector<Index> new_number(mesh.points.size(), no_index);
  for (Index cell = 0; cell < mesh.cells.size(); ++cell)
    if (keep(cell)) {
      part.cells.push_back(cell);
      for (const Index point : mesh.cells[cell])
        new_number[point] = 0;
    }
  for (Index point = 0; point < mesh.n_points(); ++point)
    if (new_number[point] != no_index) {
      new_number[point] = part.mesh.n_points();
      part.points.push_back(point);
      part.mesh.points.push_back(mesh.points[point]);
    }

  part.mesh.cells.points.reserve(part.cells.size() * mesh.cells.width);
  for (const Index cell : part.cells) {
    part.mesh.cells.push_back(mesh.cells[cell]);
    if (!mesh.cell_labels.empty())
      part.mesh.cell_labels.push_back(mesh.cell_labels[cell]);
  }
  if (mesh.faces.size() > 0) {
    const std::vector<Index> owners = match_faces(mesh.faces, part.mesh.cells, mesh.n_points());
    for (Index face = 0; face < mesh.faces.size(); ++face)
      if (owners[face] != no_index) {
        part.faces.push_back(face);
        part.mesh.faces.push_back(mesh.faces[face]);
        if (!mesh.face_labels.empty())
          part.mesh.face_labels.push_back(mesh.face_labels[face]);
      }
  }
  for (Connectivity *items : {&part.mesh.cells, &part.mesh.faces})
    for (Index &point : items->points)
      point = new_number[point];
  return part;
}

} // namespace heart_em
