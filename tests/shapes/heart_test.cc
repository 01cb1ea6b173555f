#include "../support/support.h"
#include "checks.h"
#include "mesh/topology.h"
#include "mesher/soundness.h"
#include "shapes/shapes.h"

#include <gmock/gmock.h>

namespace heart_em::test {

namespace {

using Names = std::set<std::string>;
constexpr double mL = 1e-6;
constexpr double coarse_size = 8e-3;

const LabelledMesh &heart() {
  static const LabelledMesh shape = four_chamber_heart({}, 5e-3);
  return shape;
}

std::string name_of(const std::map<std::string, std::vector<int>> &parts, int label) {
  for (const auto &[name, labels] : parts)
    if (std::ranges::count(labels, label) > 0)
      return name;
  return "unnamed";
}

/// The regions of the cells behind each surface.
std::map<std::string, Names> regions_behind(const LabelledMesh &shape) {
  const Mesh &mesh = shape.mesh;
  const std::vector<Index> cells = match_faces(mesh.faces, mesh.cells, mesh.n_points());
  std::map<std::string, Names> regions;
  for (Index f = 0; f < mesh.faces.size(); ++f)
    regions[name_of(shape.labels.surfaces, mesh.face_labels[f])].insert(
        name_of(shape.labels.regions, mesh.cell_labels[cells[f]]));
  return regions;
}

} // namespace

TEST(Heart, IsSoundAndHasAdultVolumes) {
  expect_sound(heart());
  EXPECT_GT(measure_quality(heart().mesh).smallest_angle, 12);
  EXPECT_NEAR(measure_quality(heart().mesh).mean_edge, 5e-3, 0.5e-3);
  for (const auto &[cavity, adult] : {std::pair{"LV", 135}, {"RV", 145}, {"LA", 60}, {"RA", 65}}) {
    const double held = -enclosed_volume(heart(), {cavity});
    EXPECT_NEAR(held / mL, adult, 0.07 * adult) << cavity;
    EXPECT_NEAR(-enclosed_volume(heart(), {cavity}, 1), held, 1e-9 * mL) << cavity << " is open";
  }
  EXPECT_NEAR(region_volume(heart(), "LV") / mL, 120, 12);
}

TEST(Heart, EachSurfaceLiesOnItsOwnRegions) {
  auto behind = regions_behind(heart());
  EXPECT_EQ(behind.size(), 10U);
  // The atria share their septum, which is one cell thick here.
  behind["LA"].erase("RA");
  behind["RA"].erase("LA");
  EXPECT_EQ(behind["LA"], (Names{"LA", "mitral_valve", "vein_caps"}));
  EXPECT_EQ(behind["RA"], (Names{"RA", "tricuspid_valve", "vein_caps"}));
  EXPECT_EQ(behind["LV"], (Names{"LV", "mitral_valve", "aortic_valve"}));
  EXPECT_EQ(behind["RV"], (Names{"LV", "RV", "tricuspid_valve", "pulmonary_valve"}));
  EXPECT_EQ(behind["aorta"], (Names{"aorta", "aortic_valve"}));
  EXPECT_EQ(behind["pulmonary_trunk"], (Names{"pulmonary_trunk", "pulmonary_valve"}));
  EXPECT_THAT(behind["pericardium"], testing::IsSupersetOf({"LA", "LV", "RA", "RV"}));
}

TEST(Heart, IsHeldOnlyFarFromItsValvesAndWeldedNowhere) {
  const Mesh &mesh = heart().mesh;
  for (Index f = 0; f < mesh.faces.size(); ++f)
    if (name_of(heart().labels.surfaces, mesh.face_labels[f]) == "rings") {
      ASSERT_GT(centroid(mesh.points, mesh.faces[f])[2], 20e-3);
    }
  // By Euler's formula for seven surfaces without a handle, such as a weld would make.
  const std::set<Index> on_boundary(mesh.faces.points.begin(), mesh.faces.points.end());
  EXPECT_EQ(Index(on_boundary.size()) - mesh.faces.size() / 2, 2 * 7);
}

TEST(Heart, CoarseMeshHoldsTheSameVolumesAndRepeatsToTheBit) {
  const ScratchFolder folder;
  const ShapeSettings settings{.heart = HeartShape{}};
  const LabelledMesh coarse = generate(settings, coarse_size, Cache(folder.path()));
  expect_sound(coarse);
  for (const char *cavity : {"LA", "LV", "RA", "RV"})
    EXPECT_NEAR(enclosed_volume(coarse, {cavity}) / enclosed_volume(heart(), {cavity}), 1, 0.03) << cavity;
  EXPECT_FALSE(std::filesystem::is_empty(folder.path()));
  EXPECT_TRUE(pack(coarse) == pack(generate(settings, coarse_size, Cache(folder.path()))));
  EXPECT_TRUE(pack(coarse) == pack(generate(settings, coarse_size, Cache())));
}

TEST(Biventricle, HasAFlatBaseAndScales) {
  constexpr double scale = 0.1;
  const LabelledMesh shape = biventricle({scale}, scale * 6e-3);
  expect_sound(shape);
  EXPECT_NEAR(-enclosed_volume(shape, {"LV"}) / std::pow(scale, 3) / mL, 135, 13);
  EXPECT_NEAR(-enclosed_volume(shape, {"RV"}) / std::pow(scale, 3) / mL, 135, 13);
  for (Index f = 0; f < shape.mesh.faces.size(); ++f) {
    const double upwards = normalized(area_vector(shape.mesh.points, shape.mesh.faces[f]))[2];
    const bool is_base = name_of(shape.labels.surfaces, shape.mesh.face_labels[f]) == "base";
    if (centroid(shape.mesh.points, shape.mesh.faces[f])[2] > -scale * 5e-3) {
      ASSERT_NEAR(upwards, is_base ? 1 : 0, is_base ? 1e-12 : 0.7);
    }
  }
  EXPECT_EQ(regions_behind(shape)["LV"], Names{"LV"});
}

TEST(Shapes, NeedExactlyOneChoice) {
  EXPECT_THAT(error_text(ExitCode::bad_input, [] { generate({}, 1e-3, {}); }),
              testing::HasSubstr("one shape"));
  ShapeSettings two{.slab = SlabShape{}, .heart = HeartShape{}};
  Section section;
  two.declare(section);
  EXPECT_THAT(error_text(ExitCode::bad_input, section.checks().at(0)), testing::HasSubstr("second shape"));
}

} // namespace heart_em::test
