#include "mesh/element.h"
#include "mesh/refine.h"
#include "mesh/topology.h"
#include "shapes/slab.h"
#include "tests/support/support.h"

#include <gmock/gmock.h>
#include <numeric>
#include <random>

namespace heart_em {
namespace {

using testing::HasSubstr;

Mesh cube(CellKind kind, int n) {
  return slab({{1, 1, 1}, kind}, 1.0 / n).mesh;
}

Vec3 area_of(const Mesh &mesh, std::span<const Index> face) {
  const Mat3 t = tangents_at(Element::find(2, std::ssize(face)).quadrature(1)[0], mesh.points, face);
  return (face.size() % 3 == 0 && face.size() != 9 ? 0.5 : 1.0) * cross(t[0], t[1]);
}

double volume_within(const Mesh &mesh, const Connectivity &faces) {
  double sum = 0;
  for (Index face = 0; face < faces.size(); ++face)
    sum += dot(mesh.points[faces[face][0]], area_of(mesh, faces[face])) / 3;
  return sum;
}

TEST(Topology, AHollowCubeHasTwoClosedOutwardSurfaces) {
  for (const CellKind kind : {CellKind::tetrahedra, CellKind::hexahedra})
    for (const Mesh &whole : {cube(kind, 3), quadratic_mesh(cube(kind, 3))}) {
      const Submesh hollow = submesh(whole, [&](Index cell) {
        const Vec3 x = centroid(whole.points, whole.cells[cell]) - Vec3{0.5, 0.5, 0.5};
        return std::max({std::abs(x[0]), std::abs(x[1]), std::abs(x[2])}) > 1.0 / 6;
      });
      const Mesh &mesh = hollow.mesh;
      EXPECT_EQ(mesh.face_labels, whole.face_labels);
      const Boundary boundary = boundary_of(mesh);
      EXPECT_NEAR(volume_within(mesh, boundary.faces), 26.0 / 27, 1e-12);
      EXPECT_EQ(match_faces(boundary.faces, mesh.cells, mesh.n_points()), boundary.cells);

      const auto sheets = pieces_joined_by_edges(boundary.faces, mesh.n_points()).lists();
      ASSERT_EQ(sheets.size(), 2U);
      EXPECT_EQ(sheets[0].size(), 9 * sheets[1].size());
      EXPECT_EQ(rim_of(boundary.faces, sheets[1]).size(), 0);
      EXPECT_EQ(rim_of(boundary.faces, std::span(sheets[1]).subspan(1)).size(),
                Element::of_faces(mesh).n_corners);
    }
}

TEST(Topology, CellsThatShareNoPointFormSeparatePieces) {
  const Mesh mesh = cube(CellKind::tetrahedra, 5);
  const auto layer = [&](Index cell) { return int(5 * centroid(mesh.points, mesh.cells[cell])[2]); };
  const Pieces pieces =
      pieces_joined_by_points(mesh.cells, mesh.n_points(), [&](Index cell) { return layer(cell) % 2 == 0; });
  EXPECT_EQ(pieces.count, 3);
  for (Index cell = 0; cell < mesh.cells.size(); ++cell)
    EXPECT_EQ(pieces.of_item[cell], layer(cell) % 2 == 0 ? layer(cell) / 2 : no_index);
}

TEST(Topology, ARepeatedCellIsRefused) {
  Mesh mesh = cube(CellKind::tetrahedra, 2);
  mesh.cells.push_back(cube(CellKind::tetrahedra, 2).cells[7]);
  EXPECT_THAT(test::error_text(ExitCode::bad_input, [&] { face_neighbours(mesh); }),
              HasSubstr("three or more"));
}

TEST(Refine, KeepsVolumeLabelsAndConformity) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> shake(-0.06, 0.06);
  for (const CellKind kind : {CellKind::tetrahedra, CellKind::hexahedra}) {
    Mesh mesh = cube(kind, 4);
    for (Vec3 &x : mesh.points)
      for (double &coordinate : x.entries)
        coordinate += coordinate > 0.01 && coordinate < 0.99 ? shake(random) : 0;
    std::iota(mesh.cell_labels.begin(), mesh.cell_labels.end(), 0);
    const auto volumes_by_label = [&](const Mesh &m) {
      std::vector<double> volumes(mesh.cells.size());
      for (const ShapePoint &shape : Element::of_cells(m).quadrature(3))
        for (Index cell = 0; cell < m.cells.size(); ++cell)
          volumes[m.cell_labels[cell]] +=
              shape.weight * determinant(tangents_at(shape, m.points, m.cells[cell]));
      return volumes;
    };

    const Mesh fine = refine(mesh);
    EXPECT_EQ(fine.n_points(), 9 * 9 * 9);
    EXPECT_THAT(volumes_by_label(fine),
                testing::Pointwise(testing::DoubleNear(1e-14), volumes_by_label(mesh)));
    const Boundary boundary = boundary_of(fine);
    EXPECT_EQ(boundary.faces.size(), 4 * mesh.faces.size());
    EXPECT_THAT(match_faces(fine.faces, boundary.faces, fine.n_points()),
                testing::Each(testing::Ne(no_index)));
    EXPECT_NEAR(volume_within(fine, fine.faces), 1, 1e-12);
    EXPECT_EQ(fine.face_labels.back(), mesh.face_labels.back());
  }
}

TEST(Refine, TetrahedraDoNotDegenerate) {
  const auto worst_shape = [](const Mesh &mesh) {
    double worst = 1;
    for (Index cell = 0; cell < mesh.cells.size(); ++cell) {
      double longest = 0;
      for (const Index a : mesh.cells[cell])
        for (const Index b : mesh.cells[cell])
          longest = std::max(longest, norm(mesh.points[a] - mesh.points[b]));
      worst = std::min(worst, volume(mesh.points, mesh.cells[cell]) / std::pow(longest, 3));
    }
    return worst;
  };
  const Mesh once = refine({{{0, 0, 0}, {1, 0, 0}, {0.4, 1, 0}, {0.9, 0.6, 0.8}}, {4, {0, 1, 2, 3}}, {1}});
  EXPECT_GT(worst_shape(once), 0);
  EXPECT_GT(worst_shape(refine(refine(refine(once)))), 0.99 * worst_shape(once));
  EXPECT_THAT(test::error_text(ExitCode::bad_input, [&] { refine(quadratic_mesh(once)); }),
              HasSubstr("quadratic"));
}

} // namespace
} // namespace heart_em
