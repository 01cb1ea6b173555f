#include "../support/support.h"
#include "bodies.h"
#include "mesher/soundness.h"
#include "reconstruction/remesh.h"
#include "shapes/slab.h"
#include "shapes/ventricle.h"

#include <gmock/gmock.h>

namespace heart_em::test {

TEST(Remesh, AFilledShellKeepsItsVolumesOnACoarseMesh) {
  SurfaceFile surface;
  add_sphere(surface, {}, 20 * mm, 7);
  add_sphere(surface, {}, 14 * mm, 3);
  add_sphere(surface, {24 * mm, 0, 0}, 1 * mm, 7);
  const Mesh mesh = fill_surface(surface, 6 * mm).mesh;
  EXPECT_EQ(find_fault(mesh), std::nullopt);
  // Faces between points of the inner sphere would hold 7 % less.
  EXPECT_NEAR(held_volume(mesh, 3) / ball_volume(14 * mm), 1, 0.015);
  EXPECT_NEAR(-held_volume(mesh, 7) / ball_volume(20 * mm), 1, 0.015);
}

TEST(Remesh, RefusesASheet) {
  SurfaceFile surface;
  add_sphere(surface, {}, 20 * mm, 1);
  surface.triangles.points.resize(surface.triangles.points.size() / 2);
  EXPECT_THAT(error_text(ExitCode::bad_input, [&] { fill_surface(surface, 6 * mm); }),
              testing::HasSubstr("is open, as at ("));
}

TEST(Remesh, ABoxOfBricksKeepsItsCornersLabelsAndFields) {
  const Vec3 extent{20 * mm, 12 * mm, 8 * mm};
  MeshFile box{slab({extent, CellKind::hexahedra}, 2 * mm).mesh};
  for (Index cell = 0; cell < box.mesh.cells.size(); ++cell)
    box.mesh.cell_labels[cell] = centroid(box.mesh.points, box.mesh.cells[cell])[0] < 6 * mm ? 4 : 9;
  for (const Vec3 &x : box.mesh.points)
    box.fields.of_points["height"].values.push_back(x[2]);

  const MeshFile result = remesh(box, 1.5 * mm);
  const Mesh &mesh = result.mesh;
  EXPECT_THAT(result.notes, testing::IsEmpty());
  EXPECT_NEAR(measure_quality(mesh).mean_edge, 1.5 * mm, 0.25 * mm);
  const double whole = extent[0] * extent[1] * extent[2];
  EXPECT_NEAR(volume_of_label(mesh, 4) / whole, 0.3, 0.01);
  EXPECT_NEAR((volume_of_label(mesh, 4) + volume_of_label(mesh, 9)) / whole, 1, 0.003);
  for (int label = 1; label <= 6; ++label)
    EXPECT_NEAR(held_volume(mesh, label), held_volume(slab({extent}, 4 * mm).mesh, label), 0.002 * whole);
  for (Index point = 0; point < mesh.n_points(); ++point)
    ASSERT_NEAR(result.fields.of_points.at("height").values[point], mesh.points[point][2], 0.05 * mm);
}

TEST(Remesh, ATruncatedVentricleKeepsItsFlatBase) {
  const LabelledMesh fine = ventricle({}, 3 * mm, 1);
  const Mesh mesh = remesh({fine.mesh}, 7 * mm).mesh;
  const int base = fine.labels.surfaces.at("base")[0], cavity = fine.labels.surfaces.at("LV")[0];
  EXPECT_NEAR(held_volume(mesh, cavity) / held_volume(fine.mesh, cavity), 1, 0.01);
  const double top = std::ranges::max(fine.mesh.points, {}, [](const Vec3 &x) { return x[2]; })[2];
  for (Index face = 0; face < mesh.faces.size(); ++face)
    ASSERT_EQ(mesh.face_labels[face] == base, centroid(mesh.points, mesh.faces[face])[2] > top - 0.05 * mm);
}

} // namespace heart_em::test
