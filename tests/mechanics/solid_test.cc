#include "linear_algebra/vectors.h"
#include "tests/mechanics/blocks.h"
#include "tests/support/support.h"

#include <gtest/gtest.h>

namespace heart_em {
namespace {

using namespace test;

std::vector<Vec3> wavy(const Solid &solid, double amplitude, double phase) {
  std::vector<Vec3> field;
  for (const Vec3 &x : solid.reference())
    field.push_back(amplitude * Vec3{std::sin(200 * x[1] + phase), std::cos(150 * x[2] + 90 * x[0] + phase),
                                     std::sin(170 * x[0] - 110 * x[2] - phase)});
  return field;
}

/// The gap between the tangent and central differences of the residual, with every term at work.
double tangent_error(const ElementKind &element, const Material &material) {
  MechanicsSettings settings = made_of(material);
  settings.supports["x_min"] = {{}, 2e5, 1e3, 1e4, 300};
  Solid solid(Communicator(MPI_COMM_SELF), Body(block(element, {0.01, 0.01, 0.005}, 0.005), twisting),
              settings, {{"all"}});
  ActiveTension active(solid.n_quadrature_points());
  for (std::size_t q = 0; q < active.tension.size(); ++q)
    std::tie(active.tension[q], active.stiffness[q], active.cross_tension[q]) = std::tuple(2e3 + q, 9e3, 1e3);
  solid.set_tension(active);
  const Motion past{wavy(solid, 2e-4, 1), wavy(solid, 0.01, 2)};
  solid.set_motion({1500, -2000, 500}, past, past, {});

  const std::vector<double> pressures{3e3};
  const std::vector<Vec3> direction = wavy(solid, 1e-8, 3);
  std::vector<Vec3> gap(direction.size()), forces;
  for (const double sign : {1, -1, 0}) {
    std::vector<Vec3> displacement = wavy(solid, 4e-4, 0);
    add_scaled(flat(displacement), sign, flat(direction));
    solid.deform(displacement);
    EXPECT_TRUE(solid.residual(pressures, forces));
    add_scaled(flat(gap), sign / 2, flat(forces));
  }
  const double size = largest_magnitude(flat(gap));
  BlockMatrix tangent(solid.sparsity());
  solid.tangent(pressures, tangent);
  tangent.add_product(gap, -1, direction);
  return largest_magnitude(flat(gap)) / size;
}

TEST(Solid, TangentsAgreeWithFiniteDifferences) {
  double worst = 0;
  for (const ElementKind &element : all_elements)
    for (const PassiveLaw &law :
         std::vector<PassiveLaw>{Usyk(), Guccione(), HolzapfelOgden(), NeoHookean{2e4}})
      for (const Material &material : {Material{law, 1e5}, Material{law, 1e6, 2e4, 1000, 100}})
        worst = std::max(worst, tangent_error(element, material));
  expect_measured("largest relative error of a tangent", worst, 0, 0, 1e-6);
}

TEST(Solid, AnEnclosedVolumeFollowsAnAffineMapWithAnyNumberOfOpenings) {
  for (const ElementKind &element : all_elements) {
    Anatomy anatomy = block(element, {0.02, 0.01, 0.01}, 0.005);
    anatomy.surfaces[surface::base] = anatomy.surfaces["z_max"];
    std::ranges::copy_if(anatomy.surfaces["all"], std::back_inserter(anatomy.surfaces["cup"]),
                         [&](Index f) { return std::ranges::count(anatomy.surfaces["z_max"], f) == 0; });
    std::ranges::copy_if(anatomy.surfaces["cup"], std::back_inserter(anatomy.surfaces["tube"]),
                         [&](Index f) { return std::ranges::count(anatomy.surfaces["z_min"], f) == 0; });
    Solid solid(Communicator(), Body(anatomy, along_x), {}, {{"all"}, {"cup", true}, {"tube"}});
    const Mat3 H{{{0.1, 0.3, 0}, {-0.2, -0.1, 0.1}, {0.25, 0, 0.2}}};
    std::vector<Vec3> displacement;
    for (const Vec3 &x : solid.reference())
      displacement.push_back(H * x + Vec3{0.3, -0.1, 0.2});
    solid.deform(displacement);
    for (const PressureSurface &surface : solid.surfaces()) {
      // The faces point out of the block, as if it were a cavity turned inside out.
      EXPECT_NEAR(surface.volume(), -2e-6 * determinant(Mat3::identity() + H), 1e-17) << element.name;
      const std::vector<Vec3> shift(displacement.size(), {1, 2, 3});
      EXPECT_NEAR(Communicator().sum(surface.volume_change(shift)), 0, 1e-16) << "the loads must sum to zero";
    }
  }
}

} // namespace
} // namespace heart_em
