#include "reconstruction/remesh.h"

#include "anatomy/cell_finder.h"
#include "base/units.h"
#include "reconstruction/enclosed_solid.h"

#include <fmt/format.h>
#include <set>

namespace heart_em {
namespace {

/// The boundary of a mesh of any element.
struct Skin {
  SurfaceFile surface; ///< Triangles with the same labels have the same number as their label.
  std::vector<std::set<int>> of_number; ///< The labels of the mesh that each such number stands for.
};

/// Quadratic faces are cut at their middle points.
std::vector<std::array<int, 3>> triangles_of_face(int n_points) {
  if (n_points == 3)
    return {{0, 1, 2}};
  if (n_points == 4)
    return {{0, 1, 2}, {0, 2, 3}};
  if (n_points == 6)
    return {{0, 3, 5}, {3, 1, 4}, {5, 4, 2}, {3, 4, 5}};
  return {{0, 4, 8}, {4, 1, 8}, {1, 5, 8}, {5, 2, 8}, {2, 6, 8}, {6, 3, 8}, {3, 7, 8}, {7, 0, 8}};
}

Skin skin_of(const Mesh &mesh) {
  const Connectivity faces = boundary_of(mesh).faces;
  std::vector<std::set<int>> labels(faces.size());
  const std::vector<Index> matches = match_faces(mesh.faces, faces, mesh.n_points());
  for (Index face = 0; face < mesh.faces.size(); ++face)
    if (matches[face] != no_index)
      labels[matches[face]].insert(mesh.face_labels[face]);

  Skin skin{{.points = mesh.points}, {}};
  std::map<std::set<int>, int> numbers;
  const auto triangles = triangles_of_face(faces.width);
  for (Index face = 0; face < faces.size(); ++face) {
    const auto [entry, is_new] = numbers.try_emplace(labels[face], int(numbers.size()));
    if (is_new)
      skin.of_number.push_back(labels[face]);
    for (const auto &[a, b, c] : triangles) {
      skin.surface.triangles.push_back({faces[face][a], faces[face][b], faces[face][c]});
      skin.surface.labels.push_back(entry->second);
    }
  }
  return skin;
}

/// Adds the mesh of one piece to `result`. Its faces get the labels that `labels_of` gives for a triangle's.
void add_piece(MeshFile &result, const SurfaceFile &surface, double size, const auto &labels_of) {
  const EnclosedSolid solid(surface);
  const Mesh piece = solid.mesh(size, result.notes);
  Mesh &mesh = result.mesh;
  const Index first = mesh.n_points();
  mesh.points.insert(mesh.points.end(), piece.points.begin(), piece.points.end());
  for (const Index point : piece.cells.points)
    mesh.cells.points.push_back(first + point);
  mesh.cell_labels.resize(mesh.cells.size(), 1);
  for (Index face = 0; face < piece.faces.size(); ++face)
    for (const int label : labels_of(surface.labels[solid.triangle_under(piece, face)])) {
      for (const Index point : piece.faces[face])
        mesh.faces.points.push_back(first + point);
      mesh.face_labels.push_back(label);
    }

  double meshed = 0;
  for (Index cell = 0; cell < piece.cells.size(); ++cell)
    meshed += volume(piece.points, piece.cells[cell]);
  if (std::abs(meshed / solid.volume() - 1) > 0.02)
    result.notes.push_back(fmt::format("A solid of {:.3g} mL became one of {:.3g} mL.",
                                       solid.volume() / units::mL, meshed / units::mL));
}

void append_values(MeshField &to, const MeshField &from, Index item) {
  to.n_components = from.n_components;
  const auto first = from.values.begin() + std::ptrdiff_t(item) * from.n_components;
  to.values.insert(to.values.end(), first, first + from.n_components);
}

/// Scalars are interpolated. Whole numbers may be labels, and vectors may be fibres of either sign, so both
/// take the value of the nearest point.
MeshField field_at(const MeshField &field, const Mesh &mesh, std::span<const CellPlace> places) {
  const bool is_smooth = field.n_components == 1 &&
                         std::ranges::any_of(field.values, [](double v) { return v != std::round(v); });
  MeshField result;
  for (const auto &[cell, weights] : places)
    if (is_smooth) {
      double &value = result.values.emplace_back();
      for (std::size_t i = 0; i < weights.size(); ++i)
        value += weights[i] * field.values[mesh.cells[cell][i]];
    } else {
      append_values(result, field, mesh.cells[cell][std::ranges::max_element(weights) - weights.begin()]);
    }
  return result;
}

void carry_over(const MeshFile &original, MeshFile &result) {
  const CellFinder finder(original.mesh);
  Mesh &mesh = result.mesh;
  for (Index cell = 0; cell < mesh.cells.size(); ++cell) {
    const Index source = finder.find(centroid(mesh.points, mesh.cells[cell])).cell;
    mesh.cell_labels[cell] = original.mesh.cell_labels[source];
    for (const auto &[name, field] : original.fields.of_cells)
      append_values(result.fields.of_cells[name], field, source);
  }
  if (original.fields.of_points.empty())
    return;
  std::vector<CellPlace> places;
  places.reserve(mesh.points.size());
  for (const Vec3 &x : mesh.points)
    places.push_back(finder.find(x));
  for (const auto &[name, field] : original.fields.of_points)
    result.fields.of_points[name] = field_at(field, original.mesh, places);
}

void note_lost_labels(std::span<const int> before, std::span<const int> after, std::string_view items,
                      std::vector<std::string> &notes) {
  std::set<int> lost(before.begin(), before.end());
  for (const int label : after)
    lost.erase(label);
  if (!lost.empty())
    notes.push_back(fmt::format("No {} are left with the labels {}.", items, fmt::join(lost, ", ")));
}

} // namespace

MeshFile remesh(const MeshFile &original, double size) {
  const Mesh &mesh = original.mesh;
  MeshFile result{.names = original.names};
  const Pieces pieces = pieces_joined_by_points(mesh.cells, mesh.n_points(), [](Index) { return true; });
  for (int piece = 0; piece < pieces.count; ++piece) {
    const Submesh part = submesh(mesh, [&](Index cell) { return pieces.of_item[cell] == piece; });
    const Skin skin = skin_of(part.mesh);
    if (pieces.count > 1 && box_of(skin.surface).longest_edge() < 2 * size)
      result.notes.push_back(fmt::format("Left out a loose piece of {} cells.", part.cells.size()));
    else
      add_piece(result, skin.surface, size, [&](int number) { return skin.of_number[number]; });
  }
  carry_over(original, result);
  note_lost_labels(mesh.cell_labels, result.mesh.cell_labels, "cells", result.notes);
  note_lost_labels(mesh.face_labels, result.mesh.face_labels, "faces of the boundary", result.notes);
  return result;
}

MeshFile fill_surface(const SurfaceFile &surface, double size) {
  MeshFile result{.names = {.of_faces = surface.names}};
  add_piece(result, surface, size, [](int label) { return std::array{label}; });
  note_lost_labels(surface.labels, result.mesh.face_labels, "faces", result.notes);
  return result;
}

} // namespace heart_em
