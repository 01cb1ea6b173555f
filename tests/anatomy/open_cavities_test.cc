#include "anatomy/make_anatomy.h"
#include "anatomy/pools.h"
#include "mechanics/pressure_surface.h"
#include "shapes/ventricle.h"
#include "tests/anatomy/carved.h"
#include "tests/support/support.h"

#include <gmock/gmock.h>
#include <numbers>
#include <numeric>
#include <random>
#include <sstream>

namespace heart_em {
namespace {

using test::is_in_hole;
using testing::AllOf;
using testing::HasSubstr;
using units::mL;
using units::mm;

const LabelMap one_ventricle{{{"LV", {1}}}};
constexpr Vec3 inflow{0.45, 0, 1}, outflow{-0.55, 0, 1};

/// A hollow ball with radii of 30 and 39 mm, two valve openings, and perhaps more.
Mesh valved_ball(const std::function<bool(const Vec3 &)> &is_gone = {}) {
  return test::carved({84, 84, 84}, 3, [&](const Vec3 &x) {
    return norm(x) > 30 && norm(x) < 39 && !is_in_hole(x, inflow, 13) && !is_in_hole(x, outflow, 9) &&
           !(is_gone && is_gone(x));
  });
}

std::string refusal(const Mesh &mesh, const LabelMap &labels) {
  return test::error_text(ExitCode::bad_input, [&] { make_anatomy(mesh, labels); });
}

/// The first position in a message.
Vec3 place_in(const std::string &message) {
  std::istringstream text(message.substr(message.find('(') + 1));
  Vec3 x;
  char comma = 0;
  text >> x[0] >> comma >> x[1] >> comma >> x[2];
  return x;
}

TEST(Rays, MeetTheSameFacesAsASearchOfAll) {
  const Mesh mesh = ventricle({}, 12 * mm, 1).mesh;
  const RayCaster rays(mesh);
  std::mt19937 random(5);
  std::normal_distribution normal;
  const auto any_vector = [&] { return Vec3{normal(random), normal(random), normal(random)}; };
  int n_hits = 0;
  for (int i = 0; i < 200; ++i) {
    const Vec3 origin = 25 * mm * any_vector(), direction = normalized(any_vector());
    RayCaster::Hit first;
    for (Index face = 0; face < mesh.faces.size(); ++face) {
      const auto corner = [&](int k) { return mesh.points[mesh.faces[face][k]] - origin; };
      const Vec3 weights = inverse(transpose(Mat3{{corner(0), corner(1), corner(2)}})) * direction;
      const double distance = 1 / (weights[0] + weights[1] + weights[2]);
      if (std::ranges::min(weights.entries) >= 0 && distance < first.distance)
        first = {face, distance};
    }
    ASSERT_EQ(rays.cast(origin, direction).face, first.face);
    n_hits += first.face != no_index;
  }
  EXPECT_GT(n_hits, 50);
}

TEST(OpenCavities, ATruncatedVentricleNeedsNoFaceLabels) {
  const VentricleShape shallow{{20 * mm, 20 * mm, 0}, {30 * mm, 30 * mm, 0}};
  const VentricleShape bevelled{.epicardium = {35.5 * mm, 69 * mm, 17 * mm}};
  for (VentricleShape form : {VentricleShape{}, VentricleShape{.layers = 1}, shallow, bevelled})
    for (const auto &[kind, degree] :
         {std::pair{CellKind::tetrahedra, 1}, {CellKind::tetrahedra, 2}, {CellKind::hexahedra, 1}}) {
      form.cells = kind;
      LabelledMesh shape = ventricle(form, 6 * mm, degree);
      std::ranges::transform(shape.mesh.points, shape.mesh.points.begin(), test::moved);
      const Anatomy labelled = make_anatomy(shape.mesh, shape.labels);
      shape.labels.surfaces = {{"LV", shape.labels.surfaces.at("LV")}};
      EXPECT_EQ(make_anatomy(shape.mesh, shape.labels).surfaces, labelled.surfaces);
      shape.labels.surfaces.clear();
      EXPECT_EQ(make_anatomy(shape.mesh, shape.labels).surfaces, labelled.surfaces);
    }
}

TEST(OpenCavities, TwoOpeningsAreTheValvesAndHoldAVolumeThatMovesWithThem) {
  const Anatomy anatomy = make_anatomy(valved_ball(), one_ventricle);
  EXPECT_GT(dot(normalized(anatomy.landmarks.at("mitral_valve")), normalized(inflow)), 0.99);
  EXPECT_GT(dot(normalized(anatomy.landmarks.at("aortic_valve")), normalized(outflow)), 0.99);
  EXPECT_LT(anatomy.landmarks.at("lv_apex")[2], -35 * mm);
  for (const Index face : anatomy.surfaces.at("base"))
    ASSERT_GT(face_centre(anatomy.mesh, face)[2], 0);

  const Subdomain part(Communicator(), anatomy);
  PressureSurface lining(part, anatomy, "LV", true);
  std::vector<Vec3> x = part.mesh.points, loads(x.size());
  const auto measured = [&] {
    std::vector<PressureSurface::Sums> sums;
    lining.measure(x, sums);
    std::span<const PressureSurface::Sums> totals = sums;
    lining.finish(totals);
    return lining.volume();
  };
  const double volume = measured();
  EXPECT_NEAR(volume, pool_of(anatomy.mesh, anatomy.surfaces.at("LV")).volume, 1e-10 * volume);
  // The lids lie somewhere in the two holes through the wall.
  const double ball = 36 * std::numbers::pi * mL, holes = std::numbers::pi * (13 * 13 + 9 * 9) * 9e-3 * mL;
  EXPECT_NEAR(volume, ball + holes / 2, holes / 2 + 0.02 * ball);
  std::ranges::transform(x, x.begin(), test::moved);
  EXPECT_NEAR(measured(), volume, 1e-10 * volume);
  lining.add_load(1, loads);
  EXPECT_LT(norm(std::accumulate(loads.begin(), loads.end(), Vec3())), 1e-12);
}

TEST(OpenCavities, AHoleInTheWallIsRefusedByCauseAndPlace) {
  const auto drilled = [](double radius) {
    return [radius](const Vec3 &x) { return is_in_hole(x, {0, 0, -1}, radius); };
  };
  const Mesh one_valve = test::carved({84, 84, 84}, 3, [&](const Vec3 &x) {
    return norm(x) > 30 && norm(x) < 39 && x[2] < 15 && !drilled(7)(x);
  });
  for (const auto &[mesh, cause] : {std::pair{valved_ball(drilled(2.5)), "too narrow"},
                                    {valved_ball(drilled(7)), "none of its valves"},
                                    {one_valve, "too far from the base"}}) {
    const std::string message = refusal(mesh, one_ventricle);
    EXPECT_THAT(message, AllOf(HasSubstr("LV that leaks at"), HasSubstr(cause)));
    EXPECT_LT(norm(place_in(message) - Vec3{0, 0, -35}), 6) << message;
  }
}

TEST(OpenCavities, AHoleInTheSeptumIsRefusedByCauseAndPlace) {
  const Mesh mesh = test::carved({132, 72, 72}, 3, [](const Vec3 &x) {
    const double radius = norm(Vec3{std::abs(x[0]) - 27, x[1], x[2]});
    const bool is_hole = std::hypot(x[1], x[2]) < 3 && std::abs(x[0]) < 27;
    return radius > 24 && radius < 33 && x[2] < 12 && !is_hole ? 1 + (x[0] > 0) : 0;
  });
  Mesh of_one_label = mesh;
  std::ranges::fill(of_one_label.cell_labels, 1);
  for (const std::string &message :
       {refusal(mesh, {{{"LV", {1}}, {"RV", {2}}}}), refusal(of_one_label, one_ventricle)}) {
    EXPECT_THAT(message, HasSubstr("leaks into another"));
    EXPECT_LT(norm(place_in(message)), 5) << message;
  }
}

} // namespace
} // namespace heart_em
