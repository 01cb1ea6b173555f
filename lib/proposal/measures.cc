#include "proposal/measures.h"

#include "anatomy/pools.h"
#include "base/units.h"

#include <numbers>

namespace heart_em {

std::vector<double> cell_volumes(const Mesh &mesh) {
  const std::vector<ShapePoint> rule = Element::of_cells(mesh).quadrature(mesh.cells.width == 4 ? 1 : 3);
  std::vector<double> volumes(mesh.cells.size());
  for (Index cell = 0; cell < mesh.cells.size(); ++cell)
    for (const ShapePoint &shape : rule)
      volumes[cell] += shape.weight * determinant(tangents_at(shape, mesh.points, mesh.cells[cell]));
  return volumes;
}

Vec3 side_area(const Mesh &mesh, const Element &element, Index cell, int side) {
  const auto corner = [&](int i) { return mesh.points[mesh.cells[cell][element.faces[side][i]]]; };
  return 0.5 * cross(corner(2) - corner(0), corner(element.is_simplex ? 2 : 3) - corner(1));
}

double mean_edge(const Mesh &mesh, const Element &element, Index cell) {
  const int n = element.is_simplex ? 3 : 4;
  double sum = 0;
  for (const std::vector<int> &side : element.faces)
    for (int i = 0; i < n; ++i)
      sum += norm(mesh.points[mesh.cells[cell][side[i]]] - mesh.points[mesh.cells[cell][side[(i + 1) % n]]]);
  return sum / double(n * element.faces.size());
}

double CavityMeasures::strength() const {
  return std::log1p(thickness / std::cbrt(3 * volume / (4 * std::numbers::pi)));
}

CavityMeasures built_in(Region chamber) {
  using enum Region;
  using units::mL, units::mm;
  const std::map<Region, CavityMeasures> chambers{
      {LA, {64 * mL, 3 * mm}}, {LV, {135 * mL, 8.5 * mm}}, {RA, {68 * mL, 3 * mm}}, {RV, {143 * mL, 4 * mm}}};
  return chambers.at(chamber);
}

std::map<Region, CavityMeasures> measure_cavities(const Anatomy &anatomy) {
  const HeartParts parts(anatomy);
  const Mesh &mesh = anatomy.mesh;
  const Element &element = Element::of_cells(mesh);
  const RayCaster rays(mesh);
  std::map<Region, CavityMeasures> result;
  for (const Region region : regions_with_cavities) {
    const Pool pool = pool_of(mesh, parts.faces(name(region)));
    if (pool.faces.empty())
      continue;
    CavityMeasures &own = result[region] = {pool.volume, wall_thickness(mesh, rays, pool.faces)};
    for (const Opening &opening : pool.openings)
      own.diameters.push_back(2 * opening.radius());
    const auto n_cells = static_cast<double>(std::ranges::count(anatomy.regions, region));
    for (Index cell = 0; cell < mesh.cells.size(); ++cell)
      if (anatomy.regions[cell] == region)
        own.edge += mean_edge(mesh, element, cell) / n_cells;
  }
  return result;
}

} // namespace heart_em
