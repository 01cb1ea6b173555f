#include "reconstruction/alignment.h"
#include "shapes/heart_geometry.h"
#include "shapes/slab.h"

#include <gtest/gtest.h>

namespace heart_em {
namespace {

TEST(Alignment, AStrandThatOneMeshLacksEndsWithinReach) {
  const int muscle = heart_geometry::label_of(Region::LV),
            valve = heart_geometry::label_of(Region::mitral_valve);
  const auto bar = [&](double size, double muscle_end) {
    Mesh mesh = slab({{0.04, 0.004, 0.004}, CellKind::tetrahedra}, size).mesh;
    for (Index cell = 0; cell < mesh.cells.size(); ++cell)
      mesh.cell_labels[cell] = centroid(mesh.points, mesh.cells[cell])[0] < muscle_end ? muscle : valve;
    return mesh;
  };
  Mesh fine = bar(0.001, 0.036);
  remove_unmatched_muscle(fine, bar(0.002, 0.01), 0.005);
  for (Index cell = 0; cell < fine.cells.size(); ++cell)
    if (const double x = centroid(fine.points, fine.cells[cell])[0]; x < 0.013 || x > 0.015) {
      ASSERT_EQ(fine.cell_labels[cell], x < 0.013 ? muscle : valve) << x;
    }
}

} // namespace
} // namespace heart_em
