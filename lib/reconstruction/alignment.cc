#include "reconstruction/alignment.h"

#include "anatomy/point_finder.h"
#include "mesher/islands.h"
#include "shapes/heart_geometry.h"

namespace heart_em {

void remove_unmatched_muscle(Mesh &mesh, const Mesh &other, double reach) {
  using enum Region;
  using heart_geometry::label_of;
  std::vector<Vec3> centres(other.cells.size());
  for (Index cell = 0; cell < other.cells.size(); ++cell)
    centres[cell] = centroid(other.points, other.cells[cell]);
  const PointFinder any_cell(centres);

  for (const auto &pair : {std::array{label_of(LA), label_of(RA)}, {label_of(LV), label_of(RV)}}) {
    const auto is_muscle = [&](int label) { return label == pair[0] || label == pair[1]; };
    std::vector<Index> muscle;
    for (Index cell = 0; cell < other.cells.size(); ++cell)
      if (is_muscle(other.cell_labels[cell]))
        muscle.push_back(cell);
    if (muscle.empty())
      continue;
    const PointFinder muscle_cell(centres, muscle);
    for (Index cell = 0; cell < mesh.cells.size(); ++cell)
      if (const Vec3 x = centroid(mesh.points, mesh.cells[cell]);
          is_muscle(mesh.cell_labels[cell]) && norm(centres[muscle_cell.nearest(x)] - x) > reach)
        mesh.cell_labels[cell] = other.cell_labels[any_cell.nearest(x)];
  }
  absorb_islands(mesh, std::array{label_of(vein_caps)});
}

} // namespace heart_em
