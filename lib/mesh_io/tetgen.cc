#include "mesh_io/formats.h"
#include "mesh_io/scanner.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

Numbering read_nodes(Scanner in, std::vector<Vec3> &points) {
  const Index n_nodes = in.count(in.integer());
  if (!in.at_end_of_line() && in.integer() != 3)
    throw in.error("the nodes do not have three coordinates. Give a volume mesh.");
  Numbering numbering;
  for (Index i = 0; i < n_nodes; ++i) {
    in.skip_line();
    numbering.add_node(in.integer(), in);
    points.push_back({in.in_row().real(), in.in_row().real(), in.in_row().real()});
  }
  return numbering;
}

/// Reads a row that starts with its own number, up to the end of its nodes.
void read_row(Scanner &in, const Numbering &nodes, std::span<Index> points) {
  in.skip_line();
  in.word();
  for (Index &point : points)
    point = nodes.node(in.in_row().integer(), in);
}

void read_cells(Scanner in, const Numbering &nodes, RawMesh &raw) {
  const Index n_cells = in.count(in.integer());
  const auto width = in.at_end_of_line() ? 4 : in.integer();
  if (width != 4 && width != 10)
    throw in.error(fmt::format("the cells have {} nodes. Give tetrahedra of 4 or 10.", width));
  const bool has_labels = !in.at_end_of_line() && in.integer() > 0;
  std::vector<Index> points(width);
  for (Index i = 0; i < n_cells; ++i) {
    read_row(in, nodes, points);
    raw.add(kind_of(3, width), points, has_labels ? in.label(in.in_row().integer()) : 0);
  }
}

bool is_quadratic(const RawMesh &raw) {
  return raw.cells.size() > 0 && raw.cells[0].size() == 10;
}

/// The header of a .sur file gives the nodes of a face and the number of attributes. That of a .face file
/// only tells whether there are labels; its faces have six nodes if the cells have ten.
void read_faces(Scanner in, bool is_sur, const Numbering &nodes, RawMesh &raw) {
  const Index n_faces = in.count(in.integer());
  const int width_from_cells = is_quadratic(raw) ? 6 : 3;
  const auto width = is_sur ? in.integer() : width_from_cells;
  if (width != 3 && width != 6)
    throw in.error(fmt::format("the faces have {} nodes. Give triangles of 3 or 6.", width));
  const bool has_labels = !in.at_end_of_line() && in.integer() > 0;
  std::vector<Index> points(width);
  for (Index i = 0; i < n_faces; ++i) {
    read_row(in, nodes, points);
    raw.add(kind_of(2, width), points, has_labels ? in.label(in.in_row().integer()) : 0);
  }
}

/// Programs that write this format disagree on the order of the points on the edges, so it is measured.
void order_edge_points(RawMesh &raw) {
  constexpr std::array<std::array<int, 2>, 6> edges{{{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}}};
  std::array<int, 6> column_of_edge{};
  for (int edge = 0; edge < 6; ++edge) {
    std::array<double, 6> distances{};
    for (Index i = 0; i < raw.cells.size(); ++i) {
      const auto cell = raw.cells[i];
      const Vec3 middle = 0.5 * (raw.points[cell[edges[edge][0]]] + raw.points[cell[edges[edge][1]]]);
      for (int column = 0; column < 6; ++column)
        distances[column] += norm(raw.points[cell[4 + column]] - middle);
    }
    column_of_edge[edge] = std::ranges::min_element(distances) - distances.begin();
  }
  if (!std::ranges::is_permutation(column_of_edge, std::array{0, 1, 2, 3, 4, 5}))
    throw raw.error("the last six nodes of the cells do not lie on their edges. Save the mesh again.");
  for (Index i = 0; i < raw.cells.size(); ++i) {
    std::array<Index, 6> given{};
    std::ranges::copy(raw.cells[i].subspan(4), given.begin());
    for (int edge = 0; edge < 6; ++edge)
      raw.cells.points[raw.cells.starts[i] + 4 + edge] = given[column_of_edge[edge]];
  }
}

} // namespace

RawMesh read_tetgen(const std::filesystem::path &file) {
  const auto with = [&](const char *ending) { return std::filesystem::path(file).replace_extension(ending); };
  RawMesh raw{file};
  const Numbering nodes = read_nodes(Scanner(with(".node")), raw.points);
  read_cells(Scanner(with(".ele")), nodes, raw);
  if (is_quadratic(raw))
    order_edge_points(raw);
  if (std::filesystem::exists(with(".sur")))
    read_faces(Scanner(with(".sur")), true, nodes, raw);
  else if (std::filesystem::exists(with(".face")))
    read_faces(Scanner(with(".face")), false, nodes, raw);
  return raw;
}

} // namespace heart_em
