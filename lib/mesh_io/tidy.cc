#include "mesh/element.h"
#include "mesh/topology.h"
#include "mesh_io/steps.h"

#include <fmt/format.h>
#include <set>

namespace heart_em {
namespace {

std::string place_of(const Mesh &mesh, Index cell) {
  return place_text(centroid(mesh.points, mesh.cells[cell]));
}

/// Cells that each have their own nodes are joined. Otherwise a slit may be meant, as an insulation.
void join_loose_cells(RawMesh &raw) {
  const std::vector<Index> firsts = first_at_same_place(raw.points);
  std::vector<Index> uses(raw.points.size()), nodes_at(raw.points.size());
  Index n_doubled = 0, example = 0;
  for (const Index point : raw.cells.points)
    if (++uses[point] == 1 && ++nodes_at[firsts[point]] > 1) {
      ++n_doubled;
      example = point;
    }
  if (n_doubled == 0)
    return;
  if (std::ranges::max(uses) > 1)
    return raw.note(fmt::format("{} nodes lie on others, as at {}. The cells are not joined there.",
                                n_doubled, place_text(raw.points[example])));
  for (Items *items : {&raw.cells, &raw.faces})
    for (Index &point : items->points)
      point = firsts[point];
  raw.note("joined the cells, which had each their own nodes.");
}

/// Moves the cells into a mesh, without those that repeat another.
Mesh distinct_cells(RawMesh &raw) {
  Mesh mesh{std::move(raw.points),
            {static_cast<int>(raw.cells[0].size()), std::move(raw.cells.points)},
            std::move(raw.cells.labels)};
  const Incidence cells_at(mesh.cells, mesh.n_points());
  std::vector<Index> kept;
  std::vector<bool> is_repeated(mesh.cells.size());
  std::vector<std::pair<std::array<Index, 4>, Index>> keys; // the four lowest points
  for (Index point = 0; point < mesh.n_points(); ++point) {
    keys.clear();
    for (const Index cell : cells_at[point])
      if (std::ranges::min(mesh.cells[cell]) == point)
        std::ranges::partial_sort_copy(mesh.cells[cell],
                                       keys.emplace_back(std::array<Index, 4>{}, cell).first);
    std::ranges::sort(keys);
    for (std::size_t i = 1; i < keys.size(); ++i) {
      const Index a = keys[i - 1].second, b = keys[i].second;
      if (a == b || keys[i - 1].first != keys[i].first ||
          !std::ranges::is_permutation(mesh.cells[a], mesh.cells[b]))
        continue;
      if (mesh.cell_labels[a] != mesh.cell_labels[b])
        throw raw.error(
            fmt::format("the cell at {} is given twice, with the labels {} and {}. Give each cell one label.",
                        place_of(mesh, a), mesh.cell_labels[a], mesh.cell_labels[b]));
      is_repeated[b] = true;
    }
  }
  const auto n_repeated = std::ranges::count(is_repeated, true);
  if (n_repeated == 0)
    return mesh;
  Mesh distinct{std::move(mesh.points), {mesh.cells.width}};
  for (Index cell = 0; cell < mesh.cells.size(); ++cell)
    if (!is_repeated[cell]) {
      kept.push_back(cell);
      distinct.cells.push_back(mesh.cells[cell]);
      distinct.cell_labels.push_back(mesh.cell_labels[cell]);
    }
  gather(raw.cells.fields, kept);
  raw.note(fmt::format("left out {} repeated cells.", n_repeated));
  return distinct;
}

Connectivity neighbours_in(const Mesh &mesh, const RawMesh &raw) {
  try {
    return face_neighbours(mesh);
  } catch (const Error &) {
    throw raw.error("the mesh is tangled: three or more cells share a face. Mesh the shape again.");
  }
}

/// Once all cells are positive, the two cells of a face lie on opposite sides unless the mesh folds over.
void check_not_tangled(const Mesh &mesh, const std::vector<Index> &turned, const RawMesh &raw) {
  const Element &element = Element::of_cells(mesh);
  const Connectivity neighbours = neighbours_in(mesh, raw);
  for (const Index cell : turned)
    for (int face = 0; face < neighbours.width; ++face) {
      const Index other = neighbours[cell][face];
      if (other == no_index)
        continue;
      const auto corner = [&](int i) { return mesh.points[mesh.cells[cell][element.faces[face][i]]]; };
      const Vec3 outwards = cross(corner(1) - corner(0), corner(2) - corner(0));
      if (dot(outwards, centroid(mesh.points, mesh.cells[other]) - corner(0)) < 0)
        throw raw.error(fmt::format("the mesh is tangled: cells overlap at {}. Mesh the shape again.",
                                    place_of(mesh, cell)));
    }
}

void turn_inverted_cells(Mesh &mesh, RawMesh &raw) {
  const Element &element = Element::of_cells(mesh);
  const ShapePoint centre = element.quadrature(1)[0];
  std::vector<int> mirror_image;
  for (const Vec3 &node : element.nodes)
    mirror_image.push_back(std::ranges::find(element.nodes, Vec3{node[1], node[0], node[2]}) -
                           element.nodes.begin());

  std::vector<Index> turned;
  for (Index cell = 0; cell < mesh.cells.size(); ++cell) {
    const Mat3 tangents = tangents_at(centre, mesh.points, mesh.cells[cell]);
    const double size = determinant(tangents);
    if (!(std::abs(size) > 1e-12 * norm(tangents[0]) * norm(tangents[1]) * norm(tangents[2])))
      throw raw.error(
          fmt::format("the cell at {} has no volume. Mesh the shape again.", place_of(mesh, cell)));
    if (size > 0)
      continue;
    for (int a = 0; a < element.n_points(); ++a)
      if (a < mirror_image[a])
        std::swap(mesh.cells[cell][a], mesh.cells[cell][mirror_image[a]]);
    turned.push_back(cell);
  }
  if (turned.empty())
    return;
  if (std::ssize(turned) < mesh.cells.size())
    check_not_tangled(mesh, turned, raw);
  raw.note(fmt::format("turned {} inverted cells.", turned.size()));
}

/// The face of `cell` that has three of these corners, or `no_index`.
int local_face(const Element &element, std::span<const Index> cell, std::span<const Index> corners) {
  const auto is_corner = [&](int local) { return std::ranges::find(corners, cell[local]) != corners.end(); };
  for (int face = 0; face < std::ssize(element.faces); ++face)
    if (std::ranges::count_if(std::span(element.faces[face]).first(corners.size()), is_corner) >= 3)
      return face;
  return no_index;
}

/// The corners and the labels of the faces, in the shape that this element's have.
std::pair<Connectivity, std::vector<int>> shaped_faces(const Items &faces, const Element &element) {
  Connectivity corners{element.is_simplex ? 3 : 4};
  std::vector<int> labels;
  for (Index i = 0; i < faces.size(); ++i) {
    // Polygonal data has no quadratic faces, so those come as polygons that start with their corners.
    if (faces[i].size() == element.faces[0].size() || std::ssize(faces[i]) == corners.width)
      corners.push_back(faces[i].first(corners.width));
    else if (element.is_simplex)
      append_triangles(faces[i], corners);
    else // Half a quadrilateral, or a face of no cell.
      corners.push_back({faces[i][0], faces[i][1], faces[i][2], faces[i][2]});
    labels.resize(corners.size(), faces.labels[i]);
  }
  return {std::move(corners), std::move(labels)};
}

/// Takes each face from its cell, which gives it all its points and makes it face outwards.
void attach_faces(Mesh &mesh, RawMesh &raw) {
  const Element &element = Element::of_cells(mesh);
  mesh.faces.width = static_cast<int>(element.faces[0].size());
  const auto [corners, labels] = shaped_faces(raw.faces, element);
  const std::vector<Index> owners = match_faces(corners, mesh.cells, mesh.n_points());
  std::set<std::tuple<Index, int, int>> seen;
  std::set<int> loose_labels;
  std::size_t n_loose = 0, n_repeated = 0;
  for (Index i = 0; i < corners.size(); ++i) {
    const Index cell = owners[i];
    const int face = cell == no_index ? no_index : local_face(element, mesh.cells[cell], corners[i]);
    if (face == no_index) {
      ++n_loose;
      loose_labels.insert(labels[i]);
    } else if (!seen.emplace(cell, face, labels[i]).second) {
      ++n_repeated;
    } else {
      for (const int local : element.faces[face])
        mesh.faces.points.push_back(mesh.cells[cell][local]);
      mesh.face_labels.push_back(labels[i]);
    }
  }
  if (n_repeated > 0)
    raw.note(fmt::format("left out {} repeated faces.", n_repeated));
  if (n_loose > 0)
    raw.note(fmt::format("left out {} faces that belong to no cell, with the labels {}.", n_loose,
                         fmt::join(loose_labels, ", ")));
}

void drop_unused_points(Mesh &mesh, RawMesh &raw) {
  std::vector<bool> is_used(mesh.points.size());
  for (const Index point : mesh.cells.points)
    is_used[point] = true;
  const auto n_unused = std::ranges::count(is_used, false);
  if (n_unused == 0)
    return;
  Submesh used = submesh(mesh, [](Index) { return true; });
  gather(raw.point_fields, used.points);
  mesh = std::move(used.mesh);
  raw.note(fmt::format("left out {} nodes that belong to no cell.", n_unused));
}

} // namespace

MeshFile tidy(RawMesh raw, double metres_per_unit) {
  if (raw.cells.size() == 0)
    throw raw.error(
        raw.faces.size() == 0
            ? "holds no cells. Give a volume mesh of tetrahedra or hexahedra."
            : "holds only a surface, and a volume mesh is needed. heart_mesh init makes one from it.");
  join_loose_cells(raw);
  make_uniform(raw);
  Mesh mesh = distinct_cells(raw);
  turn_inverted_cells(mesh, raw);
  attach_faces(mesh, raw);
  drop_unused_points(mesh, raw);
  for (Vec3 &point : mesh.points)
    point = metres_per_unit * point;
  LabelNames names{names_in_use(raw.cells.names, mesh.cell_labels),
                   names_in_use(raw.faces.names, mesh.face_labels)};
  return {std::move(mesh),
          {std::move(raw.point_fields), std::move(raw.cells.fields)},
          std::move(raw.notes),
          std::move(names)};
}

} // namespace heart_em
