#include "mesh_io/steps.h"

#include <fmt/format.h>
#include <set>

namespace heart_em {

SurfaceFile tidy_surface(RawMesh raw, double metres_per_unit) {
  if (raw.faces.size() == 0)
    throw raw.error("holds no faces. Give a surface of triangles.");
  const std::vector<Index> firsts = first_at_same_place(raw.points);
  for (Index &point : raw.faces.points)
    point = firsts[point];

  SurfaceFile surface;
  std::set<std::array<Index, 4>> seen;
  std::size_t n_flat = 0, n_repeated = 0;
  for (Index face = 0; face < raw.faces.size(); ++face) {
    Connectivity parts{3};
    append_triangles(raw.faces[face], parts);
    for (Index i = 0; i < parts.size(); ++i) {
      std::array key{parts[i][0], parts[i][1], parts[i][2], raw.faces.labels[face]};
      std::sort(key.begin(), key.begin() + 3);
      if (key[0] == key[1] || key[1] == key[2]) {
        ++n_flat;
      } else if (!seen.insert(key).second) {
        ++n_repeated;
      } else {
        surface.triangles.push_back(parts[i]);
        surface.labels.push_back(raw.faces.labels[face]);
      }
    }
  }
  if (surface.labels.empty())
    throw raw.error("holds only faces without area. Save the surface again.");
  if (n_flat > 0)
    raw.note(fmt::format("left out {} triangles with two equal corners.", n_flat));
  if (n_repeated > 0)
    raw.note(fmt::format("left out {} repeated triangles.", n_repeated));

  std::vector<Index> new_number(raw.points.size(), -1);
  for (const Index point : surface.triangles.points)
    new_number[point] = 0;
  for (std::size_t point = 0; point < raw.points.size(); ++point)
    if (new_number[point] == 0) {
      new_number[point] = static_cast<Index>(surface.points.size());
      surface.points.push_back(metres_per_unit * raw.points[point]);
    }
  for (Index &point : surface.triangles.points)
    point = new_number[point];
  surface.names = names_in_use(raw.faces.names, surface.labels);
  surface.notes = std::move(raw.notes);
  return surface;
}

} // namespace heart_em
