#include "mesh_io/steps.h"

#include <fmt/format.h>
#include <set>

// Faces and fields that come in files of their own.
namespace heart_em {
namespace {

namespace fs = std::filesystem;

constexpr auto check_belonging = "Check that the two belong together, and have the same unit and position.";

/// The name of a surface is kept under label 0 until its label is known.
std::vector<Items> surfaces_in(const fs::path &file, RawMesh &mesh, const std::string &label_array,
                               bool is_alone) {
  if (ending_of(file) == ".surf")
    return read_surf(file, mesh);
  RawMesh part = read_raw(file);
  part.cells = {};
  if (part.faces.size() == 0)
    throw part.error("holds no faces. Give a file of triangles or quadrilaterals.");
  if (is_alone || !label_array.empty())
    choose_labels(part, "", label_array);
  else
    take_customary_face_labels(part);
  mesh.notes.insert(mesh.notes.end(), part.notes.begin(), part.notes.end());
  part.faces.fields.clear();
  part.faces.names[0] = printable(file.stem().string());
  return {faces_on(mesh, part)};
}

/// Surfaces keep the labels that they bring, unless another has them. The rest get the first free ones.
void give_labels(std::vector<Items> &surfaces, const Items &present) {
  std::set<int> taken(present.labels.begin(), present.labels.end());
  std::vector<Items *> unlabelled;
  for (Items &surface : surfaces) {
    std::set<int> own(surface.labels.begin(), surface.labels.end());
    own.erase(0);
    if (own.empty() || std::ranges::any_of(own, [&](int label) { return taken.contains(label); }))
      unlabelled.push_back(&surface);
    else
      taken.merge(own);
  }
  int next = 1;
  for (Items *surface : unlabelled) {
    while (!taken.insert(next).second)
      ++next;
    std::ranges::fill(surface->labels, next);
    surface->names = {{0, surface->names[0]}};
  }
}

const std::string &chosen_field(const std::vector<std::string> &names, const std::string &name,
                                const RawMesh &part) {
  if (const auto named = std::ranges::find(names, name); named != names.end())
    return *named;
  if (names.size() == 1)
    return names[0];
  throw part.error(
      names.empty()
          ? "holds no field of three components. Give a file of directions."
          : fmt::format("holds the vector fields {}, and none is called \"{}\". Use one of these names "
                        "in mesh.field_files.",
                        fmt::join(names, ", "), name));
}

std::vector<std::string> vector_fields(std::initializer_list<const Fields *> groups) {
  std::set<std::string> names;
  for (const Fields *fields : groups)
    for (const auto &[name, field] : *fields)
      if (field.n_components == 3)
        names.insert(name);
  return {names.begin(), names.end()};
}

/// Guards against a table whose rows start with a position.
void check_directions(const MeshField &field, const RawMesh &table) {
  for (std::size_t i = 0; i < field.values.size(); i += 3)
    if (const double length = std::hypot(field.values[i], field.values[i + 1], field.values[i + 2]);
        length > 0 && std::abs(length - 1) > 0.1)
      throw table.error(
          fmt::format("row {} starts with a vector of length {:.3g}. A table of several vectors holds "
                      "the fibre, the sheet and the normal, of length 1, and no positions.",
                      i / 3 + 1, length));
}

void add_table(RawMesh &mesh, const std::string &name, const fs::path &file) {
  const RawMesh named{file};
  const Fields table = read_vector_table(file);
  if (table.size() > 1)
    check_directions(table.at("fibre"), named);
  const MeshField &field = table.at(chosen_field(vector_fields({&table}), name, named));
  const auto n_rows = std::ssize(field.values) / 3;
  if (n_rows == mesh.cells.size())
    mesh.cells.fields[name] = field;
  else if (n_rows == std::ssize(mesh.points))
    mesh.point_fields[name] = field;
  else if (n_rows == mesh.n_rows)
    mesh.add_row_field(name, field);
  else
    throw named.error(
        fmt::format("has {} rows, but {} has {} cells and {} nodes. Give a row for each of either.", n_rows,
                    mesh.file.filename().string(), mesh.cells.size(), mesh.points.size()));
}

void add_from_mesh(RawMesh &mesh, const std::string &name, const RawMesh &part) {
  const std::string source =
      chosen_field(vector_fields({&part.cells.fields, &part.point_fields}), name, part);
  const auto on_cells = part.cells.fields.find(source);
  const bool of_cells = on_cells != part.cells.fields.end() && on_cells->second.n_components == 3;
  const std::vector<Index> matches = of_cells ? match_points(cell_centres(mesh), cell_centres(part))
                                              : match_points(mesh.points, part.points);
  const auto n_without = std::ranges::count(matches, -1);
  const auto n_given = of_cells ? part.cells.size() : std::ssize(part.points);
  const auto *items = of_cells ? "cells" : "nodes";
  if (2 * (std::ssize(matches) - n_without) <= std::min(n_given, std::ssize(matches)))
    throw part.error(
        fmt::format("its {} are not those of {}. {}", items, mesh.file.filename().string(), check_belonging));
  (of_cells ? mesh.cells.fields : mesh.point_fields)[name] =
      gathered(of_cells ? on_cells->second : part.point_fields.at(source), matches);
  if (n_without > 0)
    mesh.note(fmt::format("\"{}\" is zero at {} {} that {} lacks.", name, n_without, items,
                          part.file.filename().string()));
}

} // namespace

Items faces_on(RawMesh &mesh, const RawMesh &part) {
  std::vector<Index> matches = match_points(part.points, mesh.points);
  const auto n_known = std::ssize(mesh.points);
  Items faces = part.faces;
  std::size_t n_astray = 0;
  for (Index &point : faces.points) {
    if (matches[point] < 0) {
      matches[point] = static_cast<Index>(mesh.points.size());
      mesh.points.push_back(part.points[point]);
    }
    point = matches[point];
    n_astray += point >= n_known;
  }
  if (mesh.cells.size() > 0 && 2 * n_astray > faces.points.size())
    throw part.error(fmt::format("its faces do not lie on the nodes of {}, as at {}. {}",
                                 mesh.file.filename().string(), place_text(mesh.points.back()),
                                 check_belonging));
  for (auto &[name, field] : mesh.point_fields)
    field.values.resize(mesh.points.size() * field.n_components);
  return faces;
}

void add_face_files(RawMesh &mesh, const Paths &files, const std::string &label_array) {
  std::vector<Items> surfaces;
  for (const fs::path &file : files)
    for (Items &surface : surfaces_in(file, mesh, label_array, files.size() == 1))
      if (surface.size() > 0)
        surfaces.push_back(std::move(surface));
  give_labels(surfaces, mesh.faces);
  std::vector<std::string> legend;
  for (Items &surface : surfaces) {
    const std::string name = surface.names.extract(0).mapped();
    const int label = surface.labels[0];
    if (!name.empty() && std::ranges::count(surface.labels, label) == surface.size()) {
      surface.names.emplace(label, name);
      legend.push_back(fmt::format("{} ({})", label, name));
    }
    mesh.faces.append(surface);
  }
  if (!legend.empty())
    mesh.note(fmt::format("the surface files have the labels {}.", fmt::join(legend, ", ")));
}

void add_field_file(RawMesh &mesh, const std::string &name, const fs::path &file) {
  mesh.cells.fields.erase(name);
  mesh.point_fields.erase(name);
  if (is_vector_table(file))
    add_table(mesh, name, file);
  else
    add_from_mesh(mesh, name, read_raw(file));
}

} // namespace heart_em
