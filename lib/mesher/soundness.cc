#include "mesher/soundness.h"

#include "base/units.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <fmt/format.h>
#include <map>
#include <numbers>

namespace heart_em {

namespace {

using Fault = std::optional<std::string>;

std::string fault_at(std::string_view what, const Vec3 &place) {
  const Vec3 x = place / units::mm;
  return fmt::format("{} near ({:.1f}, {:.1f}, {:.1f}) mm", what, x[0], x[1], x[2]);
}

/// The face opposite a point of a cell, facing out of it.
std::array<Index, 3> opposite_face(std::span<const Index> cell, int corner) {
  constexpr int faces[4][3]{{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}};
  return {cell[faces[corner][0]], cell[faces[corner][1]], cell[faces[corner][2]]};
}

/// Whether faces, given by their edges opposite a shared point, go round that point exactly once.
bool is_one_fan(const std::vector<std::pair<Index, Index>> &rim) {
  Index at = rim[0].first;
  for (std::size_t step = 1; step <= rim.size(); ++step) {
    const auto edge = std::ranges::find(rim, at, &std::pair<Index, Index>::first);
    if (edge == rim.end())
      return false;
    at = edge->second;
    if (at == rim[0].first)
      return step == rim.size();
  }
  return false;
}

Fault find_pinch(const Mesh &mesh) {
  const std::vector<Vec3> pinches = find_pinches(mesh);
  return pinches.empty() ? Fault() : fault_at("the boundary touches itself", pinches[0]);
}

Fault find_leak(const Mesh &mesh) {
  boost::disjoint_sets_with_storage<> surfaces(mesh.points.size());
  for (Index f = 0; f < mesh.faces.size(); ++f)
    for (int i = 1; i < 3; ++i)
      surfaces.union_set(mesh.faces[f][0], mesh.faces[f][i]);

  std::map<int, Index> surface_of_label;
  std::map<Index, int> label_of_point;
  for (Index f = 0; f < mesh.faces.size(); ++f)
    for (const Index p : mesh.faces[f]) {
      const int label = mesh.face_labels[f];
      if (label_of_point.try_emplace(p, label).first->second != label)
        return fault_at("a cavity leaks", mesh.points[p]);
      if (surface_of_label.try_emplace(label, surfaces.find_set(p)).first->second != surfaces.find_set(p))
        return fault_at("a surface falls into pieces", mesh.points[p]);
    }
  return {};
}

Fault find_poor_cell(const Mesh &mesh) {
  const MeshQuality quality = measure_quality(mesh);
  if (quality.smallest_angle < least_dihedral_angle)
    return fault_at(fmt::format("a cell has an angle of {:.1f} degrees", quality.smallest_angle),
                    centroid(mesh.points, mesh.cells[quality.worst_cell]));
  if (quality.shortest_edge < least_edge_per_mean * quality.mean_edge)
    return fmt::format("an edge is only {:.2g} mm long", quality.shortest_edge / units::mm);
  return {};
}

} // namespace

double smallest_dihedral_angle(std::span<const Vec3> points, std::span<const Index> cell) {
  std::array<Vec3, 4> normals;
  double cosine = -1;
  for (int i = 0; i < 4; ++i) {
    normals[i] = normalized(area_vector(points, opposite_face(cell, i)));
    for (int j = 0; j < i; ++j)
      cosine = std::max(cosine, -dot(normals[i], normals[j]));
  }
  return std::copysign(std::acos(std::min(cosine, 1.0)) * 180 / std::numbers::pi, volume(points, cell));
}

MeshQuality measure_quality(const Mesh &mesh) {
  MeshQuality quality{.shortest_edge = INFINITY};
  for (Index c = 0; c < mesh.cells.size(); ++c) {
    const auto cell = mesh.cells[c];
    if (const double angle = smallest_dihedral_angle(mesh.points, cell); angle < quality.smallest_angle) {
      quality.smallest_angle = angle;
      quality.worst_cell = c;
    }
    for (int i = 0; i < 4; ++i)
      for (int j = 0; j < i; ++j) {
        const double length = norm(mesh.points[cell[i]] - mesh.points[cell[j]]);
        quality.shortest_edge = std::min(quality.shortest_edge, length);
        quality.mean_edge += length / (6.0 * mesh.cells.size());
      }
  }
  return quality;
}

std::vector<Vec3> find_pinches(const Mesh &mesh) {
  std::vector<std::vector<std::pair<Index, Index>>> rims(mesh.points.size());
  for (Index f = 0; f < mesh.faces.size(); ++f)
    for (int i = 0; i < 3; ++i)
      rims[mesh.faces[f][i]].emplace_back(mesh.faces[f][(i + 1) % 3], mesh.faces[f][(i + 2) % 3]);
  std::vector<Vec3> pinches;
  for (Index p = 0; p < mesh.n_points(); ++p)
    if (!rims[p].empty() && !is_one_fan(rims[p]))
      pinches.push_back(mesh.points[p]);
  return pinches;
}

std::optional<std::string> find_fault(const Mesh &mesh) {
  // A loose piece of the solid shows as a second surface, and one that hangs by an edge or a point as a
  // pinch.
  for (const auto check : {find_leak, find_pinch, find_poor_cell})
    if (Fault fault = check(mesh))
      return fault;
  return {};
}

} // namespace heart_em
