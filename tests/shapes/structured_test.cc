#include "../support/support.h"
#include "checks.h"
#include "shapes/shapes.h"

#include <gmock/gmock.h>
#include <numbers>

namespace heart_em::test {

TEST(Slab, FillsItsBoxAndNamesItsSides) {
  for (const CellKind kind : {CellKind::tetrahedra, CellKind::hexahedra}) {
    const SlabShape box{{4e-3, 3e-3, 2.2e-3}, kind};
    const LabelledMesh shape = slab(box, 1e-3);
    expect_sound(shape);
    EXPECT_EQ(shape.mesh.n_points(), 5 * 4 * 3);
    EXPECT_NEAR(region_volume(shape, "tissue"), 26.4e-9, 1e-20);
    for (Index f = 0; f < shape.mesh.faces.size(); ++f) {
      const Vec3 x = centroid(shape.mesh.points, shape.mesh.faces[f]);
      for (int axis = 0; axis < 3; ++axis) {
        const auto is_on = [&](const char *end) {
          return shape.labels.surfaces.at(std::string(1, "xyz"[axis]) + end)[0] == shape.mesh.face_labels[f];
        };
        EXPECT_EQ(is_on("_min"), x[axis] < 1e-12);
        EXPECT_EQ(is_on("_max"), x[axis] > box.extent[axis] - 1e-12);
      }
    }
  }
}

TEST(Slab, RefusesASizeInTheWrongUnit) {
  EXPECT_THAT(error_text(ExitCode::bad_input, [] { slab({}, 1e-7); }), testing::HasSubstr("larger size"));
}

namespace {

/// Land et al. (2015), Proc. R. Soc. A 471:20150641, problems 2 and 3.
VentricleShape land_ventricle(CellKind kind) {
  return {{7e-3, 17e-3, 5e-3}, {10e-3, 20e-3, 5e-3}, 2, kind};
}

double exact_volume(const TruncatedEllipsoid &shell) {
  const double h = shell.base_height / shell.long_semi_axis;
  return std::numbers::pi * std::pow(shell.short_semi_axis, 2) * shell.long_semi_axis *
         (2 + 3 * h - h * h * h) / 3;
}

} // namespace

TEST(Ventricle, VolumesConvergeAtTwiceTheDegree) {
  for (const CellKind kind : {CellKind::tetrahedra, CellKind::hexahedra})
    for (const int degree : {1, 2}) {
      const VentricleShape land = land_ventricle(kind);
      const double cavity = exact_volume(land.endocardium);
      std::vector<double> errors;
      for (const double size : {3.3e-3, 1.65e-3}) {
        const LabelledMesh shape = generate({.ventricle = land}, size, {}, degree);
        expect_sound(shape);
        errors.push_back(std::abs(-enclosed_volume(shape, {"LV"}, 5e-3) / cavity - 1));
        EXPECT_NEAR(region_volume(shape, "LV") / (exact_volume(land.epicardium) - cavity), 1,
                    degree == 1 ? 0.08 : 1e-3);
        EXPECT_NEAR(enclosed_volume(shape, {"base"}, 5e-3), 0, 1e-18);
        EXPECT_THAT(shape.mesh.points, testing::IsSupersetOf({Vec3{0, 0, -17e-3}, Vec3{0, 0, -20e-3}}));
      }
      EXPECT_NEAR(std::log2(errors[0] / errors[1]), 2 * degree, 0.3);
    }
}

TEST(Ventricle, RefusesCutsThatFoldItsCells) {
  VentricleShape shape = land_ventricle(CellKind::tetrahedra);
  shape.endocardium.base_height = 16e-3;
  shape.epicardium.base_height = -19e-3;
  EXPECT_THAT(error_text(ExitCode::bad_input, [&] { ventricle(shape, 4e-3, 1); }),
              testing::HasSubstr("fold over"));
}

} // namespace heart_em::test
