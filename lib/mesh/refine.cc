#include "mesh/refine.h"

#include "base/error.h"
#include "mesh/element.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <limits>

namespace heart_em {
namespace {

/// The children of a cell or face, as points of its quadratic element.
using Children = std::vector<std::vector<int>>;

/// A child at each corner: the element shrunk by half towards that corner.
Children corner_children(const Element &quadratic) {
  const std::vector<Vec3> &nodes = quadratic.nodes;
  Children children(quadratic.n_corners);
  for (int child = 0; child < quadratic.n_corners; ++child)
    for (int corner = 0; corner < quadratic.n_corners; ++corner)
      children[child].push_back(std::ranges::find(nodes, 0.5 * (nodes[child] + nodes[corner])) -
                                nodes.begin());
  return children;
}

/// A diagonal of a tetrahedron's inner octahedron, and the four points round it in the positive sense.
struct Diagonal {
  int from, to;
  std::array<int, 4> ring;
};
constexpr std::array<Diagonal, 3> diagonals{
    {{4, 9, {5, 6, 7, 8}}, {5, 7, {6, 4, 8, 9}}, {6, 8, {4, 5, 9, 7}}}};

void add_inner_tetrahedra(std::span<const Vec3> points, std::span<const Index> parent, Connectivity &cells) {
  const auto &[from, to, ring] = std::ranges::min(
      diagonals, {}, [&](const Diagonal &d) { return norm(points[parent[d.to]] - points[parent[d.from]]); });
  for (int i = 0; i < 4; ++i)
    cells.push_back({parent[from], parent[to], parent[ring[i]], parent[ring[(i + 1) % 4]]});
}

Connectivity subdivide(std::span<const Vec3> points, const Connectivity &parents, const Element &quadratic) {
  Children children = corner_children(quadratic);
  if (quadratic.is_simplex && quadratic.dimension == 2)
    children.push_back({3, 4, 5});
  Connectivity result{quadratic.n_corners};
  result.points.reserve(std::size_t(parents.size()) * result.width << quadratic.dimension);
  for (Index i = 0; i < parents.size(); ++i) {
    for (const auto &child : children)
      for (const int local : child)
        result.points.push_back(parents[i][local]);
    if (quadratic.is_simplex && quadratic.dimension == 3)
      add_inner_tetrahedra(points, parents[i], result);
  }
  return result;
}

std::vector<int> repeat_each(const std::vector<int> &labels, int times) {
  std::vector<int> result;
  result.reserve(labels.size() * times);
  for (const int label : labels)
    result.insert(result.end(), times, label);
  return result;
}

} // namespace

Mesh refine(const Mesh &mesh) {
  if (Element::of_cells(mesh).degree != 1)
    throw input_error("a mesh of quadratic cells cannot be refined. Give a linear mesh, or a fine one.");
  if (mesh.cells.size() > std::numeric_limits<Index>::max() / 8)
    throw input_error(fmt::format("a mesh of {} cells is too large to refine further.", mesh.cells.size()));
  Mesh parents = quadratic_mesh(mesh);
  Mesh fine{{},
            subdivide(parents.points, parents.cells, Element::of_cells(parents)),
            repeat_each(mesh.cell_labels, 8),
            subdivide(parents.points, parents.faces, Element::of_faces(parents)),
            repeat_each(mesh.face_labels, 4)};
  fine.points = std::move(parents.points);
  return fine;
}

} // namespace heart_em
