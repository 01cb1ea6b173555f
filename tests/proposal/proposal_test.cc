#include "anatomy/heart_parts.h"
#include "anatomy/make_anatomy.h"
#include "proposal/measures.h"
#include "proposal/proposal.h"
#include "shapes/shapes.h"
#include "tests/anatomy/carved.h"
#include "tests/support/support.h"

#include <gmock/gmock.h>
#include <numbers>

namespace heart_em {
namespace {

using enum Region;
using testing::ElementsAre;
using testing::HasSubstr;
using units::mL;
using units::mm;

const LabelledMesh &built_in() {
  static const LabelledMesh heart = generate({.heart = HeartShape{}}, 5 * mm, Cache::of_user());
  return heart;
}

/// As from another tool: elsewhere, in another unit, with other numbers, and with no face labels.
MeshFile disguised(Mesh mesh, double unit = mm) {
  for (Vec3 &x : mesh.points)
    x = test::moved(x) / unit;
  for (int &label : mesh.cell_labels)
    label = label * 37 % 101;
  mesh.faces.points.clear();
  mesh.face_labels.clear();
  return {std::move(mesh)};
}

Proposal proposal_for(MeshFile file, const Givens &givens = {}) {
  return propose({"heart.vtu"}, file, givens);
}

Mesh part_of_built_in(std::initializer_list<Region> regions) {
  const Mesh &mesh = built_in().mesh;
  return submesh(
             mesh,
             [&](Index cell) { return std::ranges::count(regions, Region(mesh.cell_labels[cell] - 1)) > 0; })
      .mesh;
}

void expect_regions_found(const Mesh &mesh) {
  const Proposal proposal = proposal_for(disguised(mesh));
  ASSERT_EQ(proposal.anatomy.regions.size(), mesh.cell_labels.size());
  std::map<std::string_view, std::string_view> wrong;
  for (Index cell = 0; cell < mesh.cells.size(); ++cell)
    if (const Region truth{mesh.cell_labels[cell] - 1}; proposal.anatomy.regions[cell] != truth)
      wrong[name(truth)] = name(proposal.anatomy.regions[cell]);
  EXPECT_THAT(wrong, testing::IsEmpty());
}

TEST(Proposal, FindsEveryRegionOfAWholeHeartAndOfItsMirrorImage) {
  expect_regions_found(built_in().mesh);
  Mesh mirrored = built_in().mesh;
  for (Vec3 &x : mirrored.points)
    x[0] = -x[0];
  for (Index cell = 0; cell < mirrored.cells.size(); ++cell)
    std::swap(mirrored.cells[cell][0], mirrored.cells[cell][1]);
  expect_regions_found(mirrored);
}

TEST(Proposal, FindsTheRegionsOfPartsOfAHeart) {
  expect_regions_found(
      part_of_built_in({LV, RV, mitral_valve, aortic_valve, tricuspid_valve, pulmonary_valve}));
  expect_regions_found(part_of_built_in({LV, RV}));
  expect_regions_found(part_of_built_in({LV}));
  expect_regions_found(part_of_built_in({LV, RV, LA, RA, aorta, pulmonary_trunk, mitral_valve, aortic_valve,
                                         tricuspid_valve, pulmonary_valve}));
  expect_regions_found(part_of_built_in({LA, RA}));
}

TEST(Proposal, TellsTwoVentriclesOfOneLabelApartInAnyUnit) {
  const LabelledMesh shape = generate({.biventricle = HeartShape{}}, 5 * mm, Cache::of_user());
  const auto expected = measure_cavities(make_anatomy(shape.mesh, shape.labels));
  Mesh mesh = shape.mesh;
  std::ranges::fill(mesh.cell_labels, 1);
  for (const auto &[unit, metres] : {std::pair{"m", 1.0}, {"cm", 1e-2}, {"mm", 1e-3}, {"um", 1e-6}}) {
    const Proposal proposal = proposal_for(disguised(mesh, metres));
    EXPECT_EQ(proposal.unit, unit);
    for (const Region ventricle : {LV, RV})
      EXPECT_NEAR(measure_cavities(proposal.anatomy).at(ventricle).volume, expected.at(ventricle).volume,
                  0.01 * mL);
  }
}

TEST(Proposal, GuessesTheUnitOfHeartsFromARabbitsToALargeHumans) {
  for (const double across : {27 * mm, 90 * mm, 240 * mm})
    for (const auto &[unit, metres] : {std::pair{"m", 1.0}, {"cm", 1e-2}, {"mm", 1e-3}, {"um", 1e-6}})
      EXPECT_EQ(likely_unit(std::array{Vec3{}, Vec3{0, across / metres, 0}}).first, unit) << across;
}

TEST(Proposal, FindsBothVentriclesThoughTheFaceLabelsCloseOnlyOne) {
  const LabelledMesh shape = generate({.biventricle = HeartShape{}}, 5 * mm, Cache::of_user());
  const Anatomy truth = make_anatomy(shape.mesh, shape.labels);
  const IndexSet right = HeartParts(truth).points("RV"), left = HeartParts(truth).points("LV");
  MeshFile file{truth.mesh};
  std::ranges::fill(file.mesh.cell_labels, 1);
  std::ranges::fill(file.mesh.face_labels, 0);
  const auto touches = [&](Index face, const IndexSet &points) {
    return std::ranges::find_first_of(truth.mesh.faces[face], points) != truth.mesh.faces[face].end();
  };
  for (const Index face : truth.surfaces.at(surface::base))
    file.mesh.face_labels[face] = touches(face, right) || !touches(face, left);
  const auto found = measure_cavities(proposal_for(file).anatomy);
  for (const Region ventricle : {LV, RV})
    EXPECT_NEAR(found.at(ventricle).volume, measure_cavities(truth).at(ventricle).volume, 0.01 * mL);
}

TEST(Proposal, TakesSegmentsAndLayersForTheWall) {
  Mesh mesh = ventricle({.layers = 3}, 5 * mm, 1).mesh;
  for (Index cell = 0; cell < mesh.cells.size(); ++cell) {
    const Vec3 x = centroid(mesh.points, mesh.cells[cell]) / mm;
    const bool is_outer = norm(Vec3{x[0] / 32.5, x[1] / 32.5, x[2] / 66.7}) > 1;
    mesh.cell_labels[cell] =
        is_outer ? 30
                 : 1 + int(3 + std::atan2(x[1], x[0]) * 3 / std::numbers::pi) + 7 * int((21 - x[2]) / 30);
  }
  EXPECT_THAT(proposal_for(disguised(mesh)).labels.regions, ElementsAre(testing::Key("LV")));
}

TEST(Proposal, DropsBloodAndBathAndMeasuresWhatIsLeft) {
  enum Label { wall = 1, blood, bath };
  MeshFile file{test::carved({120, 120, 120}, 3, [](const Vec3 &x) {
    return x[2] > 15 || norm(x) > 36 ? bath : norm(x) > 27 ? wall : blood;
  })};
  const Proposal proposal = proposal_for(file);
  EXPECT_THAT(proposal.labels.drop, ElementsAre(blood, bath));
  const CavityMeasures cavity = measure_cavities(proposal.anatomy).at(LV);
  EXPECT_NEAR(cavity.volume / mL, std::numbers::pi * 4.2 * 4.2 * (2.7 - 4.2 / 3), 1.5);
  EXPECT_THAT(cavity.diameters,
              ElementsAre(testing::DoubleNear(2 * std::sqrt(27 * 27 - 15 * 15) * mm, 3 * mm)));
}

TEST(Proposal, TakesOnlyFibresThatAreReal) {
  const Mesh mesh = ventricle({}, 6 * mm, 1).mesh;
  const auto fibres_of = [&](const auto &fibre, const auto &sheet) {
    MeshFile file{mesh};
    const auto add = [&](const char *name, const Vec3 &v) {
      MeshField &field = file.fields.of_cells[name];
      field.n_components = 3;
      field.values.insert(field.values.end(), v.entries, v.entries + 3);
    };
    for (Index cell = 0; cell < mesh.cells.size(); ++cell) {
      add("Fibers", fibre(centroid(mesh.points, mesh.cells[cell])));
      add("sheet", sheet(centroid(mesh.points, mesh.cells[cell])));
    }
    const FibreSettings settings = proposal_for(file).fibres;
    return settings.fibre_field + "," + settings.sheet_field;
  };
  const auto round = [](const Vec3 &x) { return Vec3{-x[1], x[0], 0}; };
  const auto across = [](const Vec3 &x) { return Vec3{x[0], x[1], 0.2 * x[2]}; };
  const auto along = [&](const Vec3 &x) { return cross(round(x), across(x)); };
  EXPECT_EQ(fibres_of(round, across), "Fibers,sheet");
  EXPECT_EQ(fibres_of(round, along), "Fibers,");
  EXPECT_EQ(fibres_of(across, round), ",");
  EXPECT_EQ(fibres_of([](const Vec3 &) { return Vec3{0, 0, 1}; }, across), ",");
  EXPECT_EQ(fibres_of([&](const Vec3 &x) { return x[2] > 0 ? Vec3() : round(x); }, across), ",");
}

TEST(Proposal, RefusesWhatCannotRunAndYieldsToTheUser) {
  const auto refusal = [](const Mesh &mesh, const Givens &givens = {}) {
    return test::error_text(ExitCode::bad_input, [&] { proposal_for({mesh}, givens); });
  };
  const Mesh lone = ventricle({}, 9 * mm, 1).mesh;
  EXPECT_THAT(refusal(slab({}, 1 * mm).mesh), HasSubstr("heart.vtu: it has no cavity"));
  const Mesh pitted_blood = test::carved({120, 120, 120}, 3, [](const Vec3 &x) {
    return int(norm(x - Vec3{0, 0, 54}) > 9);
  });
  EXPECT_THAT(refusal(pitted_blood), HasSubstr("if it is all blood"));
  EXPECT_THAT(refusal(lone, {"", {{77, "LV"}}}), HasSubstr("77, which is not in the mesh"));
  EXPECT_THAT(refusal(lone, {"", {{lone.cell_labels[0], "aorte"}}}), HasSubstr("Did you mean \"aorta\""));
  EXPECT_THAT(refusal(lone, {"km"}), HasSubstr("m across"));
  EXPECT_THAT(refusal(part_of_built_in({LV, LA})), HasSubstr("valve plate"));

  const Proposal proposal = proposal_for({built_in().mesh}, {"m", {{int(aorta) + 1, "drop"}}});
  EXPECT_THAT(proposal.labels.drop, ElementsAre(int(aorta) + 1));
  EXPECT_FALSE(proposal.guesses.contains("unit") || proposal.guesses.contains("drop"));
  EXPECT_THAT(proposal.labels.regions.at("aortic_valve"), ElementsAre(int(aortic_valve) + 1));
}

} // namespace
} // namespace heart_em
