#include "anatomy/fibres.h"
#include "anatomy/make_anatomy.h"
#include "base/bytes.h"
#include "base/units.h"
#include "mesh/refine.h"
#include "shapes/slab.h"
#include "shapes/ventricle.h"
#include "tests/support/support.h"

#include <gmock/gmock.h>
#include <numbers>
#include <random>

namespace heart_em {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using units::mm;

constexpr double degree = std::numbers::pi / 180;
constexpr double inner = 20 * mm, outer = 30 * mm;

/// Half a spherical shell below z = 0, in which the harmonic coordinates are known.
LabelledMesh bowl(double size = 5 * mm, CellKind kind = CellKind::tetrahedra, int order = 1) {
  return ventricle({{inner, inner, 0}, {outer, outer, 0}, std::lround((outer - inner) / size), kind}, size,
                   order);
}

Anatomy anatomy_of(const LabelledMesh &shape) {
  return make_anatomy(shape.mesh, shape.labels);
}

double harmonic_depth(const Vec3 &x) {
  return (1 / inner - 1 / norm(x)) / (1 / inner - 1 / outer);
}

double angle_between(const Vec3 &a, const Vec3 &b) {
  return std::atan2(norm(cross(a, b)), std::abs(dot(a, b)));
}

/// Points in the wall, away from the apex.
std::vector<Vec3> samples() {
  std::mt19937 random(3);
  const auto between = [&](double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
  };
  std::vector<Vec3> points(200);
  for (Vec3 &x : points) {
    const double turn = between(0, 360 * degree);
    x = between(inner, outer) * normalized(Vec3{std::cos(turn), std::sin(turn), between(-1.2, -0.1)});
  }
  return points;
}

/// The root mean square of the angles by which fibre and sheet miss the linear law.
double rule_error(const Fibres &fibres) {
  double sum = 0;
  for (const Vec3 &x : samples()) {
    const Vec3 out = normalized(x);
    const Vec3 round = normalized(cross({0, 0, 1}, out));
    const double helix = (60 - 120 * harmonic_depth(x)) * degree;
    const double tilt = (20 - 40 * harmonic_depth(x)) * degree;
    const Vec3 fibre = std::cos(helix) * round + std::sin(helix) * cross(out, round);
    const Vec3 sheet = std::cos(tilt) * out + std::sin(tilt) * cross(out, fibre);
    const Mat3 frame = fibres.frame_at(x, Region::LV);
    sum += std::pow(angle_between(frame[0], fibre), 2) + std::pow(angle_between(frame[1], sheet), 2);
  }
  return std::sqrt(sum / double(samples().size()));
}

TEST(Ventricle, FibresConvergeToTheLinearLawOnEveryElement) {
  for (const CellKind kind : {CellKind::tetrahedra, CellKind::hexahedra})
    for (const int order : {1, 2}) {
      const double coarse = rule_error(Fibres({}, anatomy_of(bowl(order * 5 * mm, kind, order))));
      const double fine = rule_error(Fibres({}, anatomy_of(bowl(order * 2.5 * mm, kind, order))));
      EXPECT_LT(fine, 3 * degree) << int(kind) << " " << order;
      EXPECT_LT(fine, coarse / 2) << int(kind) << " " << order;
    }
}

TEST(Ventricle, TheInnerHelixIsRightHandedEvenInAWallOfOneCell) {
  const Fibres fibres({}, anatomy_of(bowl(10 * mm, CellKind::hexahedra, 2)));
  EXPECT_LT(angle_between(fibres.frame_at({0.99 * inner, 0, 0}, Region::LV)[0], {0, 0.5, 0.866}), 2 * degree);
  EXPECT_LT(angle_between(fibres.frame_at({1.01 * outer, 0, 0}, Region::LV)[0], {0, 0.5, -0.866}),
            2 * degree);
}

TEST(Ventricle, CoordinatesAndLandmarksAreWhereTheyBelong) {
  const Anatomy anatomy = anatomy_of(bowl(2.5 * mm));
  const Microstructure wall = Fibres({}, anatomy).microstructure();
  for (Index i = 0; i < anatomy.mesh.n_points(); ++i) {
    const Vec3 &x = anatomy.mesh.points[i];
    ASSERT_NEAR(wall.transmural[i], harmonic_depth(x), 0.02);
    ASSERT_EQ(wall.apicobasal[i] == 1, std::abs(x[2]) < 1e-9);
    ASSERT_EQ(wall.apicobasal[i] == 0, x[2] < -outer + 1e-9);
  }
  EXPECT_LT(norm(anatomy.landmarks.at("lv_apex") - Vec3{0, 0, -outer}), 1e-9);
  EXPECT_LT(norm(anatomy.landmarks.at("base")), 0.1 * mm);
  for (const char *site : {"lv_septum", "lv_anterior", "lv_posterior"})
    EXPECT_NEAR(norm(anatomy.landmarks.at(site)), inner, 1e-9);
  EXPECT_EQ(anatomy.landmarks.size(), 5U);
}

TEST(Ventricle, SurfacesFollowFromTheBaseOnEveryElement) {
  for (const CellKind kind : {CellKind::tetrahedra, CellKind::hexahedra})
    for (const int order : {1, 2}) {
      LabelledMesh shape = bowl(10 * mm, kind, order);
      const Anatomy labelled = anatomy_of(shape);
      shape.labels.surfaces = {{"base", shape.labels.surfaces.at("base")}};
      EXPECT_EQ(anatomy_of(shape).surfaces, labelled.surfaces);
    }
}

TEST(Ventricle, FormulasAreEvaluatedAtTheVeryPoint) {
  const Anatomy anatomy = anatomy_of(bowl(5 * mm, CellKind::tetrahedra, 2));
  const Fibres spiral({.fibre_formula = "-y, x, 0"}, anatomy);
  const Fibres turning({.fibre_formula = "1, transmural, 0", .sheet_formula = "0, 0, 5"}, anatomy);
  for (const Vec3 &x : samples()) {
    EXPECT_LT(angle_between(spiral.frame_at(x, Region::LV)[0], {-x[1], x[0], 0}), 1e-12);
    EXPECT_LT(angle_between(spiral.frame_at(x, Region::LV)[1], x), 2 * degree);
    const Mat3 frame = turning.frame_at(x, Region::LV);
    EXPECT_NEAR(frame[0][1] / frame[0][0], harmonic_depth(x), 0.005);
    EXPECT_EQ(frame[1], (Vec3{0, 0, 1}));
  }
  const auto on_the_axis = [&] { spiral.frame_at({0, 0, -25 * mm}, Region::LV); };
  EXPECT_THAT(test::error_text(ExitCode::bad_input, on_the_axis), HasSubstr("is zero at (0, 0, -25) mm"));
}

TEST(Ventricle, FibresSurviveTheCacheAndCopies) {
  std::optional<Fibres> fibres(std::in_place, FibreSettings{}, anatomy_of(bowl()));
  const Vec3 x = samples()[0];
  const Vec3 expected = fibres->frame_at(x, Region::LV)[0];
  const Fibres copy = *fibres;
  const Bytes bytes = pack(*fibres);
  fibres.reset();
  EXPECT_EQ(copy.frame_at(x, Region::LV)[0], expected);
  EXPECT_EQ(unpack<Fibres>(bytes).frame_at(x, Region::LV)[0], expected);
}

TEST(Slab, FibresRunAlongXUnlessAFormulaTurnsThem) {
  LabelledMesh shape = slab({.cells = CellKind::hexahedra}, 1 * mm);
  shape.labels.surfaces["endocardium"] = shape.labels.surfaces.at("z_min");
  shape.labels.surfaces["epicardium"] = shape.labels.surfaces.at("z_max");
  const Anatomy anatomy = anatomy_of(shape);
  EXPECT_EQ(anatomy.surfaces.at("x_min").size(), 21U);
  EXPECT_TRUE(anatomy.landmarks.empty());
  for (const Mat3 &frame : Fibres({}, anatomy).microstructure().frames)
    ASSERT_TRUE(frame[0] == (Vec3{1, 0, 0}) && frame[1] == (Vec3{0, 1, 0}));
  const Mat3 frame = Fibres({.fibre_formula = "1, transmural, 0"}, anatomy)
                         .frame_at({5 * mm, 2 * mm, 1.2 * mm}, Region::tissue);
  EXPECT_LT(angle_between(frame[0], {1, 0.4, 0}), 1e-6);
  EXPECT_LT(angle_between(frame[1], {0, 0, 1}), 1e-6);
}

TEST(Slab, FieldsOfAFileReachARefinedMeshWhateverTheirSigns) {
  LabelledMesh shape = slab({}, 3 * mm);
  MeshFile file{shape.mesh};
  const auto direction = [](const Vec3 &x) { return Vec3{1, x[0] / (20 * mm), 0}; };
  const auto append = [&](MeshField &field, const Vec3 &x) {
    field.n_components = 3;
    const Vec3 v = (field.values.size() % 2 == 0 ? 1.0 : -1.0) * direction(x);
    field.values.insert(field.values.end(), v.entries, v.entries + 3);
  };
  for (const Vec3 &x : file.mesh.points)
    append(file.fields.of_points["nodal"], x);
  for (Index cell = 0; cell < file.mesh.cells.size(); ++cell)
    append(file.fields.of_cells["cellwise"], centroid(file.mesh.points, file.mesh.cells[cell]));
  shape.mesh = refine(shape.mesh);
  const Anatomy fine = anatomy_of(shape);

  const auto nodal = Fibres({.fibre_field = "nodal"}, fine, &file).microstructure().frames;
  const auto cellwise = Fibres({.fibre_field = "cellwise"}, fine, &file).microstructure().frames;
  for (Index cell = 0; cell < fine.mesh.cells.size(); ++cell) {
    ASSERT_LT(angle_between(nodal[cell][0], direction(centroid(fine.mesh.points, fine.mesh.cells[cell]))),
              1e-6);
    ASSERT_LT(
        angle_between(cellwise[cell][0], direction(centroid(file.mesh.points, file.mesh.cells[cell / 8]))),
        1e-6);
  }
  EXPECT_THAT(test::error_text(ExitCode::bad_input, [&] { Fibres({.fibre_field = "nodl"}, fine, &file); }),
              HasSubstr("Did you mean \"nodal\""));
}

TEST(Labels, FaultsAreRefusedByCauseAndPlace) {
  const auto refusal = [](const std::function<void(Mesh &, LabelMap &)> &spoil) {
    LabelledMesh shape = bowl(10 * mm);
    spoil(shape.mesh, shape.labels);
    return test::error_text(ExitCode::bad_input, [&] { anatomy_of(shape); });
  };
  EXPECT_THAT(refusal([](Mesh &, LabelMap &l) { l.regions["aorte"] = {}; }),
              AllOf(HasSubstr("regions.aorte"), HasSubstr("Did you mean \"aorta\"")));
  EXPECT_THAT(refusal([](Mesh &, LabelMap &l) { l.surfaces["lid"] = {99}; }),
              AllOf(HasSubstr("surfaces.lid"), HasSubstr("label 99"), HasSubstr("faces have the labels")));
  EXPECT_THAT(refusal([](Mesh &m, LabelMap &) { m.cell_labels[3] = 77; }), HasSubstr("cells with label 77"));
  EXPECT_THAT(refusal([](Mesh &, LabelMap &l) { l.drop = l.regions["LV"]; }), HasSubstr("so has drop"));
  EXPECT_THAT(
      refusal([](Mesh &m, LabelMap &l) { *std::ranges::find(m.face_labels, l.surfaces["LV"][0]) = 99; }),
      AllOf(HasSubstr("surfaces.LV"), HasSubstr("leaks at (")));
  EXPECT_THAT(refusal([](Mesh &, LabelMap &l) { std::swap(l.surfaces["LV"], l.surfaces["pericardium"]); }),
              HasSubstr("inside out"));
  EXPECT_THAT(refusal([](Mesh &, LabelMap &l) { l.surfaces["RV"] = l.surfaces["LV"]; }), HasSubstr("shares"));
  EXPECT_THAT(refusal([](Mesh &, LabelMap &l) {
                l.surfaces = {{"base", l.surfaces["LV"]}};
              }),
              HasSubstr("closes no cavity"));
  for (const double factor : {1e-3, 1e3})
    EXPECT_THAT(refusal([&](Mesh &m, LabelMap &) {
                  for (Vec3 &x : m.points)
                    x = factor * x;
                }),
                HasSubstr("mesh.unit"));
}

TEST(FibreSettings, WhatWouldBeIgnoredIsRefused) {
  const auto refusal = [](FibreSettings settings) {
    Section section;
    settings.declare(section);
    return test::error_text(ExitCode::bad_input, section.checks().at(0));
  };
  EXPECT_THAT(refusal({.fibre_formula = "1, 0, 0", .fibre_field = "f"}), HasSubstr("Keep one"));
  EXPECT_THAT(refusal({.sheet_formula = "1, 0, 0"}), HasSubstr("without fibre_formula"));
  EXPECT_THAT(refusal({.sheet_field = "s"}), HasSubstr("without fibre_field"));
  EXPECT_THAT(refusal({.left_ventricle = {50, -50, 0, 0}, .fibre_field = "f"}), HasSubstr("no effect"));
  EXPECT_THAT(refusal({.fibre_formula = "1, 0"}), HasSubstr("expected 3"));
}

} // namespace
} // namespace heart_em
