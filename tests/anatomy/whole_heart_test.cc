#include "anatomy/fibres.h"
#include "anatomy/heart_parts.h"
#include "anatomy/make_anatomy.h"
#include "base/units.h"
#include "shapes/heart.h"
#include "tests/anatomy/kit_heart.h"
#include "tests/support/support.h"

#include <gmock/gmock.h>
#include <set>

namespace heart_em {
namespace {

using enum Region;
using units::mL;
using units::mm;

struct Heart {
  explicit Heart(LabelledMesh source)
      : shape(std::move(source)), anatomy(make_anatomy(shape.mesh, shape.labels)), fibres({}, anatomy),
        wall(fibres.microstructure()) {}

  LabelledMesh shape;
  Anatomy anatomy;
  Fibres fibres;
  Microstructure wall;
};

const Heart &built_in() {
  static const Heart heart(four_chamber_heart({}, 4 * mm));
  return heart;
}

double median(std::vector<double> values) {
  std::ranges::sort(values);
  return values.at(values.size() / 2);
}

/// The median of `measure(cell, centre)` over the cells for which it gives a value.
double median_over_cells(const Mesh &mesh, const std::function<std::optional<double>(Index, Vec3)> &measure) {
  std::vector<double> values;
  for (Index cell = 0; cell < mesh.cells.size(); ++cell)
    if (const auto value = measure(cell, centroid(mesh.points, mesh.cells[cell])))
      values.push_back(*value);
  return median(values);
}

void expect_sound_frames(const Heart &heart) {
  for (const Mat3 &frame : heart.wall.frames) {
    const Mat3 defect = frame * transpose(frame) - Mat3::identity();
    ASSERT_LT(trace(defect * defect), 1e-18);
    ASSERT_GT(determinant(frame), 0);
  }
}

/// The median sine between the fibres and the rim's faces. These are jagged, so their normals are averaged.
double slope_to_rim(const Heart &heart, Region atrium, const Orifice &opening) {
  struct RimFace {
    Vec3 centre, area, fibre;
  };
  const Mesh &mesh = heart.anatomy.mesh;
  std::vector<RimFace> faces;
  for (Index cell = 0; cell < mesh.cells.size(); ++cell) {
    IndexSet face;
    std::ranges::set_intersection(points_of(mesh.cells, {&cell, 1}), opening.rim, std::back_inserter(face));
    if (face.size() != 3 || heart.anatomy.regions[cell] != atrium)
      continue;
    const Vec3 centre = centroid(mesh.points, face);
    const Vec3 area = area_vector(mesh.points, face);
    const bool faces_cell = dot(area, centroid(mesh.points, mesh.cells[cell]) - centre) > 0;
    faces.push_back({centre, faces_cell ? area : -area, heart.wall.frames[cell][0]});
  }
  std::vector<double> slopes;
  for (const RimFace &face : faces) {
    Vec3 area;
    for (const RimFace &other : faces)
      if (norm(other.centre - face.centre) < 5 * mm)
        area += other.area;
    slopes.push_back(std::abs(dot(face.fibre, normalized(area))));
  }
  return median(slopes);
}

void expect_atrial_fibres_follow_wall_and_openings(const Heart &heart) {
  const HeartParts parts(heart.anatomy);
  const Mesh &mesh = parts.mesh();
  const std::vector<Bundle> bundles = heart.fibres.bundles();
  EXPECT_EQ(std::set(bundles.begin(), bundles.end()).size(), std::size_t(Bundle::isthmus) + 1);
  const std::vector<Index> face_cells = boundary_of(mesh).cells;
  for (const Region atrium : {LA, RA}) {
    std::vector<double> slopes;
    for (const Index face : parts.faces(name(atrium)))
      if (heart.anatomy.regions[face_cells[face]] == atrium)
        slopes.push_back(
            std::abs(dot(heart.wall.frames[face_cells[face]][0], normalized(face_area(mesh, face)))));
    EXPECT_LT(median(slopes), 0.1);
  }
  // Fibres that circle an opening of any shape lie in the faces of its rim.
  for (const auto &[atrium, opening] : {std::pair{LA, *parts.valve_ring(mitral_valve, LA)},
                                        {LA, parts.veins(LA)->low},
                                        {LA, parts.veins(LA)->high},
                                        {RA, *parts.valve_ring(tricuspid_valve, RA)},
                                        {RA, parts.veins(RA)->low},
                                        {RA, parts.veins(RA)->high}}) {
    EXPECT_LT(slope_to_rim(heart, atrium, opening), 0.25) << in_mm(opening.centre);
  }
}

void expect_sites_in_their_walls(const Anatomy &anatomy) {
  const HeartParts parts(anatomy);
  const Mesh &mesh = anatomy.mesh;
  for (const auto &[site, region] :
       {std::pair{"sinus_node", RA}, {"bachmann_bundle", LA}, {"fossa_ovalis", LA}, {"coronary_sinus", LA}}) {
    if (!parts.has(region))
      continue;
    const auto own_region = [&, at = anatomy.landmarks.at(site)](Index cell, Vec3 x) {
      return x == at ? std::optional(double(anatomy.regions[cell])) : std::nullopt;
    };
    EXPECT_EQ(median_over_cells(mesh, own_region), double(region)) << site;
  }
  const auto distance = [&](const char *site, const char *surface) {
    double least = 1;
    for (const Index point : parts.points(surface))
      least = std::min(least, norm(mesh.points[point] - anatomy.landmarks.at(site)));
    return least;
  };
  for (const auto &[site, surface] : {std::pair{"lv_septum", "LV"},
                                      {"lv_anterior", "LV"},
                                      {"lv_posterior", "LV"},
                                      {"rv_septum", "RV"},
                                      {"rv_free_wall", "RV"},
                                      {"lv_apex", "pericardium"},
                                      {"rv_apex", "pericardium"}})
    EXPECT_EQ(distance(site, surface), 0) << site;
  EXPECT_LT(distance("lv_septum", "RV"), distance("lv_septum", "pericardium"));
  EXPECT_LT(distance("rv_septum", "LV"), distance("rv_septum", "pericardium"));
  EXPECT_GT(distance("rv_free_wall", "LV"), distance("rv_free_wall", "pericardium"));
}

TEST(WholeHeart, FibresAndSitesAreAnatomical) {
  expect_sound_frames(built_in());
  expect_atrial_fibres_follow_wall_and_openings(built_in());
  expect_sites_in_their_walls(built_in().anatomy);
  // The shape's y axis points backwards.
  const auto &at = built_in().anatomy.landmarks;
  EXPECT_LT(at.at("lv_anterior")[1], at.at("lv_posterior")[1] - 20 * mm);
  EXPECT_LT(at.at("bachmann_bundle")[1], at.at("coronary_sinus")[1] - 20 * mm);
}

TEST(WholeHeart, RegionsAloneGiveWhatTheShapeLabels) {
  const Anatomy &labelled = built_in().anatomy;
  const Anatomy derived = make_anatomy(built_in().shape.mesh, {built_in().shape.labels.regions});
  for (const Region region : regions_with_cavities)
    EXPECT_EQ(derived.surfaces.at(std::string(name(region))),
              labelled.surfaces.at(std::string(name(region))));
  for (const char *surface : {surface::pericardium, surface::artery_wall, surface::rings}) {
    const IndexSet &expected = labelled.surfaces.at(surface);
    EXPECT_LT(without(expected, derived.surfaces.at(surface)).size(), expected.size() / 4) << surface;
  }
  for (const char *tip : {"la_appendage", "ra_appendage"})
    EXPECT_LT(norm(derived.landmarks.at(tip) - labelled.landmarks.at(tip)), 10 * mm) << tip;
}

TEST(WholeHeart, EverythingMovesWithARigidMotion) {
  const Mat3 turn = (1.0 / 3) * Mat3{{{2, -1, 2}, {2, 2, -1}, {-1, 2, 2}}};
  const auto moved = [&](const Vec3 &x) { return turn * x + Vec3{0.3, -0.1, 0.2}; };
  LabelledMesh shape = built_in().shape;
  std::ranges::transform(shape.mesh.points, shape.mesh.points.begin(), moved);
  for (auto &item : shape.labels.landmarks)
    item.second = moved(item.second);
  const Heart heart(shape);
  EXPECT_EQ(heart.anatomy.landmarks.size(), 17U);
  for (const auto &[name, x] : built_in().anatomy.landmarks)
    EXPECT_LT(norm(heart.anatomy.landmarks.at(name) - moved(x)), 1e-12) << name;
  for (Index cell = 0; cell < shape.mesh.cells.size(); ++cell)
    for (int row = 0; row < 3 && is_myocardium(heart.anatomy.regions[cell]); ++row)
      ASSERT_LT(norm(cross(heart.wall.frames[cell][row], turn * built_in().wall.frames[cell][row])), 1e-2);
}

TEST(WholeHeart, AnotherMeshGetsTheSameFibres) {
  const Heart &fine = built_in();
  for (Index cell = 0; cell < fine.anatomy.mesh.cells.size(); cell += 7) {
    const Vec3 x = centroid(fine.anatomy.mesh.points, fine.anatomy.mesh.cells[cell]);
    ASSERT_LT(norm(fine.fibres.frame_at(x, fine.anatomy.regions[cell])[0] - fine.wall.frames[cell][0]), 1e-6);
  }
  const Heart other(four_chamber_heart({}, 5 * mm));
  for (const Region region : {LA, LV, RA, RV}) {
    const auto sine = [&](Index cell, Vec3 x) -> std::optional<double> {
      if (other.anatomy.regions[cell] != region)
        return {};
      return norm(cross(fine.fibres.frame_at(x, region)[0], other.wall.frames[cell][0]));
    };
    EXPECT_LT(median_over_cells(other.anatomy.mesh, sine), 0.15) << name(region);
  }
}

TEST(RealHeart, FourChambersNeedOnlyTheirRegions) {
  SKIP_WITHOUT_DATA();
  const LabelMap labels{.regions = test::kit_regions,
                        .surfaces = {{"their_RV", {130}},
                                     {"their_LV", {131}},
                                     {"their_RA", {132}},
                                     {"their_LA", {133}},
                                     {"their_ends", {159}}},
                        .drop = {60, 61}};
  const Heart heart(
      {read_mesh(test::data_folder() / "meshes/kit_four_chamber/heartT4.node", mm).mesh, labels});
  const auto &surfaces = heart.anatomy.surfaces;
  const Mesh &mesh = heart.anatomy.mesh;
  EXPECT_EQ(mesh.cells.size(), 124376);
  for (const std::string chamber : {"LA", "LV", "RA", "RV"})
    EXPECT_EQ(surfaces.at(chamber), surfaces.at("their_" + chamber));
  EXPECT_THAT(without(surfaces.at("their_ends"), surfaces.at("rings")), testing::IsEmpty());
  const auto is_ring = [&](Index face) { return std::ranges::binary_search(surfaces.at("rings"), face); };
  EXPECT_EQ(pieces_joined_by_points(mesh.faces, mesh.n_points(), is_ring).count, 8);
  expect_sound_frames(heart);
  expect_atrial_fibres_follow_wall_and_openings(heart);
  expect_sites_in_their_walls(heart.anatomy);
}

TEST(RealHeart, TwoVentriclesWithOneLabelAreSplit) {
  SKIP_WITHOUT_DATA();
  const Heart heart({read_mesh(test::data_folder() / "meshes/kit_biventricle/biv.msh", mm).mesh,
                     {{{"LV", {10}}}, {{"base", {1}}}}});
  const HeartParts parts(heart.anatomy);
  EXPECT_NEAR(cavity_volume(parts.mesh(), parts.faces("LV")), 177.3 * mL, 0.1 * mL);
  EXPECT_NEAR(cavity_volume(parts.mesh(), parts.faces("RV")), 139.6 * mL, 0.1 * mL);
  for (const Region ventricle : {LV, RV})
    for (const Index point : parts.points(name(ventricle)))
      ASSERT_TRUE(parts.touches(point, ventricle));
  expect_sound_frames(heart);
  expect_sites_in_their_walls(heart.anatomy);
}

} // namespace
} // namespace heart_em
