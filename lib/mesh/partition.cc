#include "mesh/partition.h"

#include "mesh/element.h"

#include <metis.h>
#include <numeric>
#include <stdexcept>

namespace heart_em {

std::vector<int> partition_cells(const Mesh &mesh, int n_parts, std::span<const int> costs) {
  idx_t n_cells = mesh.cells.size();
  std::vector<idx_t> cell_parts(n_cells, 0);
  if (n_parts == 1)
    return {cell_parts.begin(), cell_parts.end()};
  if (n_cells <= n_parts) {
    std::iota(cell_parts.begin(), cell_parts.end(), 0);
    return {cell_parts.begin(), cell_parts.end()};
  }

  const Element &element = Element::of_cells(mesh);
  std::vector<idx_t> starts{0};
  std::vector<idx_t> corners;
  for (Index c = 0; c < n_cells; ++c) {
    const auto cell = mesh.cells[c].first(element.n_corners);
    corners.insert(corners.end(), cell.begin(), cell.end());
    starts.push_back(static_cast<idx_t>(corners.size()));
  }
  std::vector<idx_t> weights(costs.begin(), costs.end());
  idx_t n_points = mesh.n_points();
  idx_t corners_of_a_face = element.is_simplex ? 3 : 4;
  idx_t parts = n_parts;
  idx_t cut = 0;
  std::vector<idx_t> point_parts(n_points);
  idx_t options[METIS_NOPTIONS];
  METIS_SetDefaultOptions(options);
  options[METIS_OPTION_PTYPE] = METIS_PTYPE_RB;
  options[METIS_OPTION_NCUTS] = n_cells < 1000000 ? 4 : 1;
  options[METIS_OPTION_UFACTOR] = 10; // allows 1 % of imbalance
  if (METIS_PartMeshDual(&n_cells, &n_points, starts.data(), corners.data(),
                         weights.empty() ? nullptr : weights.data(), nullptr, &corners_of_a_face, &parts,
                         nullptr, options, &cut, cell_parts.data(), point_parts.data()) != METIS_OK)
    throw std::runtime_error("METIS could not partition the mesh");
  return {cell_parts.begin(), cell_parts.end()};
}

} // namespace heart_em
