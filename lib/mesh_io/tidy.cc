#include "mesh/element.h"
#include "mesh/topology.h"
#include "mesh_io/raw_mesh.h"

#include <algorithm>
#include <fmt/format.h>
#include <set>

namespace heart_em {
namespace {

std::string place_of(const Mesh &mesh, Index cell) {
  return fmt::format("({:.5g})", fmt::join(centroid(mesh.points, mesh.cells[cell]).entries, ", "));
}

void check_numbers(const RawMesh &raw) {
  const Mesh &mesh = raw.content.mesh;
  if (mesh.cells.size() == 0)
    throw raw.error(raw.triangles.labels.empty() && raw.quadrilaterals.labels.empty()
                        ? "holds no cells. Give a volume mesh of tetrahedra or hexahedra."
                        : "holds only a surface. Fill it with tetrahedra, and save those too.");
  for (Index i = 0; i < mesh.n_points(); ++i)
    if (!std::isfinite(norm(mesh.points[i])))
      throw raw.error(fmt::format("point {} (counted from 0) is not finite. Mend the mesh.", i));
  for (const Connectivity *items : {&mesh.cells, &raw.triangles.corners, &raw.quadrilaterals.corners})
    for (const Index point : items->points)
      if (point < 0 || point >= mesh.n_points())
        throw raw.error(fmt::format("a cell has point {}, but there are only {}. Save the mesh again.", point,
                                    mesh.n_points()));
}

/// Once all cells are positive, the two cells of a face lie on opposite sides unless the mesh folds over.
void check_not_tangled(const RawMesh &raw, const std::vector<Index> &turned) {
  const Mesh &mesh = raw.content.mesh;
  const Element &element = Element::of_cells(mesh);
  const Connectivity neighbours = face_neighbours(mesh);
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

void turn_inverted_cells(RawMesh &raw) {
  Mesh &mesh = raw.content.mesh;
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
    check_not_tangled(raw, turned);
  raw.note(fmt::format("turned {} inverted cells.", turned.size()));
}

/// The face of `cell` that has these corners, or `no_index`.
int local_face(const Element &element, std::span<const Index> cell, std::span<const Index> corners) {
  const auto is_corner = [&](int local) { return std::ranges::find(corners, cell[local]) != corners.end(); };
  for (int face = 0; face < std::ssize(element.faces); ++face)
    if (std::ranges::all_of(std::span(element.faces[face]).first(corners.size()), is_corner))
      return face;
  return no_index;
}

/// Takes each face from its cell, which gives it all its points and makes it face outwards.
void attach_faces(RawMesh &raw) {
  Mesh &mesh = raw.content.mesh;
  const Element &element = Element::of_cells(mesh);
  mesh.faces.width = static_cast<int>(element.faces[0].size());
  const RawMesh::Faces &given = element.is_simplex ? raw.triangles : raw.quadrilaterals;
  std::size_t n_loose = (element.is_simplex ? raw.quadrilaterals : raw.triangles).labels.size();
  std::size_t n_repeated = 0;

  const std::vector<Index> owners = match_faces(given.corners, mesh.cells, mesh.n_points());
  std::set<std::tuple<Index, int, int>> seen;
  for (Index i = 0; i < given.corners.size(); ++i) {
    const Index cell = owners[i];
    const int face = cell == no_index ? no_index : local_face(element, mesh.cells[cell], given.corners[i]);
    if (face == no_index) {
      ++n_loose;
    } else if (!seen.emplace(cell, face, given.labels[i]).second) {
      ++n_repeated;
    } else {
      for (const int local : element.faces[face])
        mesh.faces.points.push_back(mesh.cells[cell][local]);
      mesh.face_labels.push_back(given.labels[i]);
    }
  }
  if (n_repeated > 0)
    raw.note(fmt::format("left out {} repeated faces.", n_repeated));
  if (n_loose > 0)
    raw.note(fmt::format("left out {} faces that belong to no cell.", n_loose));
}

void check_fields(const RawMesh &raw, const std::map<std::string, MeshField> &fields, std::size_t n_items) {
  for (const auto &[name, field] : fields)
    if (field.values.size() != n_items * field.n_components)
      throw raw.error(fmt::format("the field \"{}\" does not fit the mesh. Save the file again.", name));
}

void drop_unused_points(RawMesh &raw) {
  Mesh &mesh = raw.content.mesh;
  std::vector<bool> is_used(mesh.points.size());
  for (const Index point : mesh.cells.points)
    is_used[point] = true;
  const auto n_unused = std::ranges::count(is_used, false);
  if (n_unused == 0)
    return;
  Submesh used = submesh(mesh, [](Index) { return true; });
  for (auto &[name, field] : raw.content.fields.of_points) {
    std::size_t size = 0;
    for (const std::size_t point : used.points)
      for (int i = 0; i < field.n_components; ++i)
        field.values[size++] = field.values[point * field.n_components + i];
    field.values.resize(size);
  }
  mesh = std::move(used.mesh);
  raw.note(fmt::format("left out {} nodes that belong to no cell.", n_unused));
}

} // namespace

MeshFile tidy(RawMesh raw, double metres_per_unit) {
  Mesh &mesh = raw.content.mesh;
  check_numbers(raw);
  check_fields(raw, raw.content.fields.of_points, mesh.points.size());
  check_fields(raw, raw.content.fields.of_cells, mesh.cells.size());
  turn_inverted_cells(raw);
  attach_faces(raw);
  drop_unused_points(raw);
  for (Vec3 &point : mesh.points)
    point = metres_per_unit * point;
  return std::move(raw.content);
}

} // namespace heart_em
