#include "anatomy/given_directions.h"

#include "anatomy/heart_parts.h"
#include "base/error.h"

#include <fmt/format.h>
#include <set>

namespace heart_em {
namespace {

/// A direction has no sign, so each is first turned to agree with the weightiest one.
Vec3 blend(std::span<const Index> points, std::span<const double> weights, const auto &vector_of) {
  Vec3 leader;
  for (std::size_t a = 0; a < points.size(); ++a)
    if (const Vec3 weighted = weights[a] * vector_of(points[a]); norm(weighted) > norm(leader))
      leader = weighted;
  Vec3 sum;
  for (std::size_t a = 0; a < points.size(); ++a) {
    const Vec3 v = vector_of(points[a]);
    sum += (dot(v, leader) < 0 ? -weights[a] : weights[a]) * v;
  }
  return sum;
}

/// The field, and whether it is one of points.
std::pair<const MeshField *, bool> find_field(const MeshFile *file, const std::string &name,
                                              const std::string &key) {
  if (!file)
    throw setting_error(key, "needs a mesh from a file. Give mesh.file, or leave the field out.");
  std::vector<std::string> names;
  for (const auto *fields : {&file->fields.of_cells, &file->fields.of_points})
    for (const auto &[word, field] : *fields)
      if (field.n_components == 3) {
        if (word == name)
          return {&field, fields == &file->fields.of_points};
        names.push_back(word);
      }
  throw setting_error(key, fmt::format("is \"{}\", but the mesh file has no such vector field. {}", name,
                                       names.empty() ? "It has none at all." : suggestion(name, names)));
}

} // namespace

GivenDirections take_directions(const Mesh &wall, const MeshFile *file, const std::string &name,
                                const std::string &key) {
  if (name.empty())
    return {};
  const auto found = find_field(file, name, key);
  const auto vector_of = [&values = found.first->values](std::size_t i) {
    return Vec3{values[3 * i], values[3 * i + 1], values[3 * i + 2]};
  };
  const std::set<int> labels(wall.cell_labels.begin(), wall.cell_labels.end());
  const Submesh source =
      submesh(file->mesh, [&](Index cell) { return labels.contains(file->mesh.cell_labels[cell]); });
  if (source.cells.empty())
    throw setting_error(key,
                        "is in a file that has none of the labels of this mesh's muscle. Label both alike.");
  const CellFinder finder(source.mesh);

  GivenDirections directions{found.second};
  for (Index i = 0; i < (directions.of_points ? wall.n_points() : wall.cells.size()); ++i) {
    const Vec3 position = directions.of_points ? wall.points[i] : centroid(wall.points, wall.cells[i]);
    const CellPlace place = finder.find(position);
    const Index cell = source.cells[place.cell];
    const Vec3 v =
        directions.of_points ? blend(file->mesh.cells[cell], place.weights, vector_of) : vector_of(cell);
    if (!std::isfinite(norm(v)))
      throw setting_error(key, fmt::format("is not finite at {}. Mend the field.", in_mm(position)));
    directions.values.push_back({float(v[0]), float(v[1]), float(v[2])});
  }
  return directions;
}

Vec3 direction_at(const GivenDirections &directions, const Mesh &wall, const CellPlace &place) {
  const auto vector_of = [&](Index i) {
    return Vec3{directions.values[i][0], directions.values[i][1], directions.values[i][2]};
  };
  if (directions.values.empty())
    return {};
  return directions.of_points ? blend(wall.cells[place.cell], place.weights, vector_of)
                              : vector_of(place.cell);
}

} // namespace heart_em
