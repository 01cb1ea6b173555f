#include "base/error.h"
#include "electrophysiology/plan.h"
#include "mesh/element.h"

#include <algorithm>
#include <fmt/format.h>
#include <limits>

namespace heart_em {
namespace {

/// The shape functions at `position`, or close to it on the cell's boundary if it lies outside.
ShapePoint shapes_near(const Mesh &mesh, std::span<const Index> cell, const Vec3 &position) {
  const Element &element = Element::of_cells(mesh);
  ShapePoint shape = element.at({0.25, 0.25, 0.25});
  for (int iteration = 0; iteration < 8; ++iteration) {
    Vec3 x = shape.position + inverse(transpose(tangents_at(shape, mesh.points, cell))) *
                                  (position - position_at(shape, mesh.points, cell));
    for (double &coordinate : x.entries)
      coordinate = std::clamp(coordinate, 0.0, 1.0);
    shape = element.at(element.is_simplex ? x / std::max(1.0, x[0] + x[1] + x[2]) : x);
  }
  return shape;
}

struct Location {
  double distance = std::numeric_limits<double>::infinity();
  DomainPlan *domain = nullptr;
  std::span<const Index> cell;
  std::vector<double> weights;
};

Location locate(const Vec3 &position, const Mesh &mesh, ConductionPlan &plan) {
  Location best;
  for (DomainPlan &domain : plan.domains)
    for (const Index c : domain.cells) {
      const auto cell = mesh.cells[c];
      const Vec3 middle = centroid(mesh.points, cell);
      double radius = 0;
      for (const Index p : cell)
        radius = std::max(radius, norm(mesh.points[p] - middle));
      if (norm(position - middle) > radius + domain.spacing)
        continue;
      ShapePoint shape = shapes_near(mesh, cell, position);
      const double distance = norm(position - position_at(shape, mesh.points, cell));
      // A point of a curved wall may lie just outside the mesh's flat faces.
      if (distance < best.distance && distance <= domain.spacing / 2)
        best = {distance, &domain, cell, std::move(shape.values)};
    }
  return best;
}

} // namespace

void place_probes(const std::map<std::string, Vec3> &probes, const Mesh &mesh, ConductionPlan &plan) {
  int probe = 0;
  for (const auto &[name, position] : probes) {
    const Location location = locate(position, mesh, plan);
    if (!location.domain)
      throw setting_error(
          "electrophysiology.probes." + name,
          fmt::format("is at {}, outside the myocardium; move it into the wall.", place_text(position)));
    // A point of no weight must not pass on its NaN while it has not activated.
    for (std::size_t a = 0; a < location.cell.size(); ++a)
      if (std::abs(location.weights[a]) > 1e-9)
        location.domain->probe_terms.push_back({probe, location.cell[a], location.weights[a]});
    ++probe;
  }
}

} // namespace heart_em
