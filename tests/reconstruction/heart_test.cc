#include "../support/support.h"
#include "anatomy/make_anatomy.h"
#include "bodies.h"
#include "imaging/blobs.h"
#include "mesh/topology.h"
#include "reconstruction/build_heart.h"
#include "reconstruction/hollows.h"
#include "reconstruction/recognise.h"
#include "shapes/heart_geometry.h"

#include <gmock/gmock.h>
#include <random>

namespace heart_em::test {
namespace {

using enum Region;
using heart_geometry::label_of;
using testing::AllOf;
using testing::HasSubstr;

/// Uneven, left-handed and oblique voxels in a ball of this radius, from labels at positions in millimetres.
LabelImage scan(double radius, const std::function<int(const Vec3 &)> &label_at) {
  const Vec3 u = normalized(Vec3{1, 2, 3}), v = normalized(cross(u, Vec3{1, 0, 1}));
  LabelImage image{.steps = mm * Mat3{{1.3 * u, 1.6 * v, 2.4 * cross(v, u)}}};
  for (int index = 0; index < 3; ++index) {
    image.counts[index] = int(2 * radius * mm / norm(image.steps[index]));
    image.origin -= 0.5 * image.counts[index] * image.steps[index];
  }
  image.labels.resize(std::size_t(image.counts[0]) * image.counts[1] * image.counts[2]);
  for (std::size_t voxel = 0; voxel < image.labels.size(); ++voxel)
    image.labels[voxel] =
        norm(image.position(voxel)) < radius * mm ? label_at(image.position(voxel) / mm) : 0;
  return image;
}

HeartRecipe quick(const std::vector<std::string> &labels = {}) {
  return {GivenMeanings::parse(labels), {}, 7 * mm, 7 * mm};
}

std::string refusal(const LabelImage &image, const std::vector<std::string> &labels = {}) {
  return error_text(ExitCode::bad_input, [&] { build_heart(label_source(image), quick(labels)); });
}

/// A cup of blood (1) in a wall (2), cut off above z = 10.
int cup(const Vec3 &x) {
  if (x[2] > 10 || norm(x) > 34)
    return 0;
  return norm(x) < 25 ? 1 : 2;
}

/// Of a ball below a plane at this height over its centre.
double cut_ball_volume(double radius, double height) {
  return ball_volume(radius) - std::numbers::pi * std::pow(radius - height, 2) * (2 * radius + height) / 3;
}

} // namespace

TEST(BuildHeart, NamesTheSevenLabelsOfAMirroredNoisyScan) {
  const std::map<Region, int> numbers{{LA, 9}, {LV, 300},   {RA, -2},
                                      {RV, 1}, {aorta, 44}, {pulmonary_trunk, 5}};
  std::map<Region, double> volumes;
  std::mt19937 random(3);
  const LabelImage image = scan(102, [&](const Vec3 &at) {
    const int label = heart_geometry::heart_label({-at[0], at[1], at[2] - 8});
    if (label < 0)
      volumes[Region(-label - 1)] += 1.3 * 1.6 * 2.4 * mm * mm * mm;
    if (random() % 500 == 0)
      return random() % 2 == 0 ? 0 : 44;
    if (label < 0)
      return numbers.at(Region(-label - 1));
    return label == label_of(LV) ? 7 : 0;
  });

  const BuiltHeart built = build_heart(label_source(image), quick());
  EXPECT_THAT(built.notes[0],
              HasSubstr("--label 9=LA --label 300=LV --label 7=LV_wall --label -2=RA --label 1=RV "
                        "--label 44=aorta --label 5=pulmonary_trunk"));
  const Mesh &mesh = built.coarse.mesh;
  for (const Region chamber : {LA, LV, RA, RV})
    EXPECT_NEAR(held_volume(mesh, label_of(chamber)) / volumes[chamber], 1, 0.02) << name(chamber);
  const auto is_cap = [&](Index cell) { return mesh.cell_labels[cell] == label_of(vein_caps); };
  EXPECT_EQ(pieces_joined_by_points(mesh.cells, mesh.n_points(), is_cap).count, 6);
  const Anatomy anatomy = make_anatomy(mesh, built.labels);
  for (const auto &valve : heart_geometry::valves()) {
    const Vec3 centre = anatomy.landmarks.at(std::string(name(valve.region))) / mm;
    EXPECT_LT(norm(Vec3{-centre[0], centre[1], centre[2] - 8} - valve.disc.centre), 4) << name(valve.region);
  }
}

TEST(BuildHeart, OffersNoFlagForALabelThatItSplit) {
  const std::map<Region, int> numbers{{LA, 1}, {LV, 2}, {RA, 3}, {RV, 4}, {aorta, 5}, {pulmonary_trunk, 5}};
  const LabelImage image = scan(102, [&](const Vec3 &at) {
    const int label = heart_geometry::heart_label(at - Vec3{0, 0, 8});
    return label < 0 ? numbers.at(Region(-label - 1)) : label == label_of(LV) ? 7 : 0;
  });
  EXPECT_THAT(build_heart(label_source(image), quick()).notes[0],
              testing::EndsWith("--label 4=RV (label 5 is split into aorta and pulmonary_trunk)"));
}

TEST(BuildHeart, ClosesALoneVentricleAtItsBase) {
  const BuiltHeart built = build_heart(label_source(scan(36, cup)), quick());
  const Mesh &mesh = built.coarse.mesh;
  EXPECT_NEAR(held_volume(mesh, label_of(LV)) / cut_ball_volume(25 * mm, 10 * mm), 1, 0.015);
  EXPECT_NEAR(volume_of_label(mesh, label_of(LV)) /
                  (cut_ball_volume(34 * mm, 10 * mm) - cut_ball_volume(25 * mm, 10 * mm)),
              1, 0.05);
  const Anatomy anatomy = make_anatomy(mesh, built.labels);
  for (const char *landmark : {"mitral_valve", "base"})
    EXPECT_LT(norm(anatomy.landmarks.at(landmark) - Vec3{0, 0, 11 * mm}), 2 * mm) << landmark;
}

TEST(BuildHeart, FindsTheBloodOfAnOpenShellUpToItsOpening) {
  const LabelImage image =
      scan(36, [](const Vec3 &x) { return norm(x) > 25 && norm(x) < 29 && x[2] < 20 ? 3 : 0; });
  Segmentation heart =
      segment(label_source(image), GivenMeanings::parse(std::array<std::string, 1>{"3=LA_wall"}));
  fill_hollows(heart);
  ASSERT_EQ(heart.parts.size(), 3U);
  EXPECT_EQ(heart.parts[2].meaning, (LabelMeaning{LabelMeaning::blood, LA}));
  EXPECT_NEAR(volume_of(heart.mask_of([](int part) { return part == 2; })) /
                  cut_ball_volume(25 * mm, 20 * mm),
              1, 0.02);
}

TEST(BuildHeart, TakesClosedSurfacesForSolidsOneOverAnother) {
  SurfaceFile surface;
  add_sphere(surface, {}, 24 * mm, 5);
  add_sphere(surface, {}, 32 * mm, 6);
  ASSERT_TRUE(labels_are_parts(surface));
  Segmentation heart = segment(label_source(surface), {});
  recognise_parts(heart);
  EXPECT_EQ(heart.parts[1].meaning, (LabelMeaning{LabelMeaning::blood, LV}));
  EXPECT_EQ(heart.parts[2].meaning, (LabelMeaning{LabelMeaning::solid, LV}));
  EXPECT_NEAR(volume_of(heart.mask_of([](int part) { return part == 1; })) / ball_volume(24 * mm), 1, 0.01);

  // Patches on the two sides of one wall are no parts.
  for (Index t = 0; t < surface.triangles.size(); ++t)
    surface.labels[t] += centroid(surface.points, surface.triangles[t])[2] > 0 ? 10 : 0;
  EXPECT_FALSE(labels_are_parts(surface));
}

TEST(BuildHeart, RefusesWhatIsAmbiguousByCauseAndPlace) {
  const LabelImage twins = scan(46, [](const Vec3 &x) {
    return norm(Vec3{std::abs(x[0]) - 24, x[1], x[2]}) < 28 && std::abs(x[0]) > 4 && norm(x) < 40
               ? 1 + (x[0] > 0)
               : 0;
  });
  EXPECT_THAT(refusal(twins),
              AllOf(HasSubstr("not plain whether label"), HasSubstr(" at ("), HasSubstr("is the LV")));
  EXPECT_THAT(refusal(twins, {"1,2=LV"}), HasSubstr("The LV is in pieces, at ("));
  EXPECT_THAT(refusal(twins, {"1=LV", "2=RA"}), HasSubstr("The RA has no RV"));
  EXPECT_THAT(refusal(twins, {"3=LV"}), HasSubstr("not in the file. It has 1, 2."));
  EXPECT_THAT(refusal(twins, {"others=drop"}), HasSubstr("No label is left"));
  const LabelImage apart = scan(60, [](const Vec3 &x) { return norm(x - Vec3{0, 0, 42}) < 16 ? 3 : cup(x); });
  EXPECT_THAT(refusal(apart, {"3=LA"}),
              AllOf(HasSubstr("do not meet at a valve"), HasSubstr("--label 1=LV")));
}

TEST(BuildHeart, RefusesBadFlags) {
  const auto text = [](const std::vector<std::string> &labels) {
    return error_text(ExitCode::bad_input, [&] { GivenMeanings::parse(labels); });
  };
  EXPECT_THAT(text({"500"}), HasSubstr("500=LV"));
  EXPECT_THAT(text({"5=LV_wal"}), HasSubstr("Did you mean \"LV_wall\""));
  EXPECT_THAT(text({"5.5=LV"}), HasSubstr("whole numbers"));
  EXPECT_THAT(text({"5=LV", "4,5=RV"}), HasSubstr("both LV and RV"));
}

} // namespace heart_em::test
