#include "mesher/mesher.h"

#include "base/error.h"
#include "base/units.h"
#include "mesh/element.h"
#include "mesh/topology.h"
#include "mesher/interface.h"
#include "mesher/smoothing.h"
#include "mesher/soundness.h"

#include <algorithm>
#include <fmt/format.h>
#include <set>

namespace heart_em {

namespace {

constexpr int solid = DelaunayProblem::solid;
constexpr double good_angle = 18; // Dihedral [degrees].

/// Cavities -1, -2, ... are domains 2, 3, ...
int domain_of_label(int label) {
  if (label < 0)
    return solid - label;
  return label > 0 ? solid : 0;
}

int label_of_void(int domain) {
  return domain == 0 ? 0 : solid - domain;
}

DelaunayProblem problem_of(const LabelledFunction &body, double size, unsigned seed) {
  const Vec3 extent = body.high - body.low;
  // A fine mesh needs no help with thin walls, and has inner points that smoothing can move.
  const bool is_coarse = size > norm(extent) / 100;
  DelaunayProblem problem{
      .domain_at = [&body](const Vec3 &x) { return domain_of_label(body.label_at(x)); },
      .centre = 0.5 * (body.low + body.high),
      .radius = 0.5 * norm(extent),
      .creases = body.creases,
      .crease_edge = size,
      .face_radius = 0.72 * size,
      .face_distance = 0.2 * size,
      .face_angle = 18,
      .cell_radius = 0.84 * size,
      .cell_radius_per_edge = 4,
      .most_points = 100000 + std::size_t(2 * extent[0] * extent[1] * extent[2] / (size * size * size)),
      .exude_below = is_coarse ? good_angle : least_dihedral_angle,
      .seed = seed};
  const double spacing = is_coarse ? 0.66 * size : norm(extent) / 40;
  scatter_points(problem, body.low, body.high, spacing);
  return problem;
}

std::array<Index, 3> face_of(std::span<const Index> cell, int side) {
  const std::vector<int> &local = Element::find(3, 4).faces[side];
  return {cell[local[0]], cell[local[1]], cell[local[2]]};
}

/// A cell at a curved boundary may have its centre just outside the solid.
int region_of_cell(const LabelledFunction &body, std::span<const Vec3> points, std::span<const Index> cell) {
  const Vec3 centre = centroid(points, cell);
  if (const int label = body.label_at(centre); label > 0)
    return label;
  for (const double reach : {0.25, 0.5, 1.0, 2.0})
    for (int side = 0; side < 4; ++side)
      for (const double sign : {1, -1}) {
        const Vec3 area = area_vector(points, face_of(cell, side));
        if (const int label = body.label_at(centre + sign * reach / std::sqrt(norm(area)) * area); label > 0)
          return label;
      }
  return 0;
}

Mesh solid_part(const Mesh &domains, const LabelledFunction &body) {
  const Connectivity neighbours = face_neighbours(domains);
  Mesh mesh;
  std::vector<Index> numbers(domains.points.size(), -1);
  for (Index c = 0; c < domains.cells.size(); ++c) {
    if (domains.cell_labels[c] != solid)
      continue;
    for (const Index p : domains.cells[c]) {
      if (numbers[p] < 0) {
        numbers[p] = mesh.n_points();
        mesh.points.push_back(domains.points[p]);
      }
      mesh.cells.points.push_back(numbers[p]);
    }
    const auto cell = mesh.cells[mesh.cells.size() - 1];
    mesh.cell_labels.push_back(region_of_cell(body, mesh.points, cell));
    for (int side = 0; side < 4; ++side) {
      const Index other = neighbours[c][side];
      if (const int beyond = other == no_index ? 0 : domains.cell_labels[other]; beyond != solid) {
        mesh.faces.push_back(face_of(cell, side));
        mesh.face_labels.push_back(label_of_void(beyond));
      }
    }
  }
  return mesh;
}

std::optional<std::string> find_misfit(const Mesh &mesh, const DelaunayProblem &problem) {
  if (mesh.points.empty())
    return "refinement finds no solid, or does not end";
  if (std::ranges::count(mesh.cell_labels, 0) > 0)
    return "a cell lies outside the solid";
  const std::set<int> meshed(mesh.face_labels.begin(), mesh.face_labels.end());
  for (const InterfacePoint &point : problem.first_points)
    for (const int domain : point.domains)
      if (domain != solid && !meshed.contains(label_of_void(domain)))
        return "a cavity is lost";
  return find_fault(mesh);
}

/// Meshes again with more points wherever the boundary touches itself, as it does in too narrow a cleft.
Mesh mesh_without_pinches(const LabelledFunction &body, DelaunayProblem &problem, double size) {
  Mesh mesh = solid_part(delaunay_mesh(problem), body);
  for (const double share : {0.45, 0.35, 0.3, 0.25}) {
    const std::vector<Vec3> pinches = find_pinches(mesh);
    if (pinches.empty())
      break;
    const Vec3 reach = 0.7 * Vec3{size, size, size};
    for (const Vec3 &x : pinches)
      scatter_points(problem, x - reach, x + reach, share * size);
    mesh = solid_part(delaunay_mesh(problem), body);
  }
  return mesh;
}

} // namespace

Mesh mesh_labelled_function(const LabelledFunction &body, double size, unsigned n_attempts) {
  std::optional<std::string> fault;
  for (unsigned seed = 0; seed < n_attempts; ++seed) {
    DelaunayProblem problem = problem_of(body, size, seed);
    // Without four points there is no cell to refine.
    Mesh mesh = problem.first_points.size() < 4 ? Mesh() : mesh_without_pinches(body, problem, size);
    widen_angles(mesh, problem, good_angle);
    fault = find_misfit(mesh, problem);
    if (!fault)
      return mesh;
  }
  throw input_error(
      fmt::format("The shape cannot be meshed soundly at a size of {:g} mm: {}. Choose a smaller "
                  "size, nearer to the thickness of its thinnest wall.",
                  size / units::mm, *fault));
}

} // namespace heart_em
