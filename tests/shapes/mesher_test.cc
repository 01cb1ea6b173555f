#include "../support/support.h"
#include "checks.h"
#include "mesher/islands.h"
#include "mesher/mesher.h"
#include "mesher/soundness.h"
#include "shapes/slab.h"

#include <gmock/gmock.h>
#include <numbers>

namespace heart_em::test {

namespace {

using testing::HasSubstr;
using testing::Optional;

/// A hollow unit ball whose upper half is region 2.
LabelledFunction shell(double cavity_radius) {
  const auto label_at = [=](const Vec3 &x) {
    if (norm(x) > 1)
      return 0;
    if (norm(x) < cavity_radius)
      return -1;
    return x[2] > 0 ? 2 : 1;
  };
  return {label_at, {-1.2, -1.2, -1.2}, {1.2, 1.2, 1.2}};
}

Mesh cube(double size) {
  Mesh mesh = slab({{1, 1, 1}}, size).mesh;
  std::ranges::fill(mesh.face_labels, 0);
  return mesh;
}

/// Two unit cubes that share the points that they have in common.
Mesh two_cubes(const Vec3 &shift) {
  Mesh mesh = cube(1);
  const Mesh second = mesh;
  std::vector<Index> numbers;
  for (const Vec3 &x : second.points) {
    numbers.push_back(Index(std::ranges::find(mesh.points, x + shift) - mesh.points.begin()));
    if (numbers.back() == mesh.n_points())
      mesh.points.push_back(x + shift);
  }
  for (const Index p : second.cells.points)
    mesh.cells.points.push_back(numbers[p]);
  for (const Index p : second.faces.points)
    mesh.faces.points.push_back(numbers[p]);
  mesh.face_labels.resize(mesh.faces.size());
  return mesh;
}

} // namespace

TEST(Mesher, VolumesOfAShellConvergeAtSecondOrder) {
  const double ball = 4 * std::numbers::pi / 3;
  std::vector<double> errors;
  for (const double size : {0.3, 0.15}) {
    const LabelledMesh shape{mesh_labelled_function(shell(0.8), size),
                             {{{"upper", {2}}}, {{"in", {-1}}, {"out", {0}}}}};
    expect_sound(shape);
    errors.push_back(ball - enclosed_volume(shape, {"out"}));
    EXPECT_NEAR(-enclosed_volume(shape, {"in"}) / (ball * 0.512), 1, size * size);
    EXPECT_NEAR(region_volume(shape, "upper") / enclosed_volume(shape, {"in", "out"}), 0.5, 0.02);
    EXPECT_NEAR(measure_quality(shape.mesh).mean_edge, size, 0.15 * size);
  }
  EXPECT_NEAR(std::log2(errors[0] / errors[1]), 2, 0.3);
}

TEST(Mesher, RefusesAnEmptyBody) {
  const LabelledFunction nothing{[](const Vec3 &) { return 0; }, {0, 0, 0}, {1, 1, 1}};
  EXPECT_THAT(error_text(ExitCode::bad_input, [&] { mesh_labelled_function(nothing, 0.3); }),
              HasSubstr("no solid"));
}

TEST(Soundness, NamesEachKindOfFault) {
  EXPECT_EQ(find_fault(cube(0.5)), std::nullopt);
  EXPECT_NEAR(measure_quality(cube(0.5)).smallest_angle, 45, 1e-9);
  EXPECT_THAT(find_fault(two_cubes({1, 1, 1})), Optional(HasSubstr("touches itself")));
  EXPECT_THAT(find_fault(two_cubes({1, 1, 0})), Optional(HasSubstr("touches itself")));
  EXPECT_THAT(find_fault(two_cubes({2, 0, 0})), Optional(HasSubstr("pieces")));
  EXPECT_THAT(find_fault(slab({{1, 1, 1}}, 1).mesh), Optional(HasSubstr("leaks")));
  Mesh flat = cube(1);
  for (Vec3 &x : flat.points)
    x[2] *= 0.1;
  EXPECT_THAT(find_fault(flat), Optional(HasSubstr("angle")));
}

TEST(Islands, JoinTheirSurroundings) {
  Mesh mesh = cube(0.25);
  for (Index c = 0; c < mesh.cells.size(); ++c)
    mesh.cell_labels[c] = centroid(mesh.points, mesh.cells[c])[2] > 0.5 ? 2 : 1;
  const std::vector<int> clean = mesh.cell_labels;
  mesh.cell_labels.front() = 2;
  mesh.cell_labels.back() = 1;
  absorb_islands(mesh);
  EXPECT_EQ(mesh.cell_labels, clean);
}

} // namespace heart_em::test
