#include "linear_algebra/vectors.h"
#include "tests/mechanics/blocks.h"
#include "tests/support/support.h"

#include <gmock/gmock.h>
#include <numbers>

namespace heart_em {
namespace {

using namespace test;
using Field = std::function<Vec3(const Vec3 &)>;

constexpr double mu = 1e4, kappa = 3e4, density = 1000;

/// The neo-Hookean Cauchy stress.
Mat3 cauchy(const Mat3 &F) {
  const double J = determinant(F);
  const Mat3 b = F * transpose(F);
  return mu * std::pow(J, -5.0 / 3) * (b - trace(b) / 3 * Mat3::identity()) +
         kappa / 2 * (J - 1 + std::log(J) / J) * Mat3::identity();
}

template <typename Function>
auto slope(const Function &f, const Vec3 &x, int axis) {
  const Vec3 h = 1e-3 * Mat3::identity()[axis];
  return 1 / 12e-3 * (8 * (f(x + h) - f(x - h)) - (f(x + 2 * h) - f(x - 2 * h)));
}

Vec3 stress_divergence(const Field &u, const Vec3 &x) {
  const auto piola = [&](const Vec3 &y) {
    const Mat3 F = Mat3::identity() + transpose(Mat3{{slope(u, y, 0), slope(u, y, 1), slope(u, y, 2)}});
    return cauchy(F) * cofactor(F);
  };
  return transpose(slope(piola, x, 0))[0] + transpose(slope(piola, x, 1))[1] +
         transpose(slope(piola, x, 2))[2];
}

double l2_error(const Mechanics &mechanics, const Field &exact) {
  const Mesh &mesh = mechanics.solid().part().mesh;
  double sum = 0;
  for (const ShapePoint &shape : Element::of_cells(mesh).quadrature(5))
    for (Index c = 0; c < mesh.cells.size(); ++c) {
      const Vec3 gap = position_at(shape, mechanics.displacement(), mesh.cells[c]) -
                       exact(position_at(shape, mesh.points, mesh.cells[c]));
      sum += shape.weight * determinant(tangents_at(shape, mesh.points, mesh.cells[c])) * dot(gap, gap);
    }
  return std::sqrt(Communicator().sum(sum));
}

MechanicsSettings clamped_cube(double mass_density) {
  MechanicsSettings settings = made_of({NeoHookean{mu}, kappa, {}, mass_density});
  settings.supports["all"].fixed = {"x", "y", "z"};
  settings.solver.tolerance = 1e-13;
  return settings;
}

void step(Mechanics &mechanics, double dt, const Field &force) {
  const auto failure =
      mechanics.try_step(dt, {{}, ActiveTension(mechanics.solid().n_quadrature_points()), {}, force});
  ASSERT_FALSE(failure) << failure->text();
}

TEST(Manufactured, OrdersInSpace) {
  const Field u = [](const Vec3 &x) {
    const auto wave = [](double s) { return std::sin(std::numbers::pi * s); };
    return wave(x[0]) * wave(x[1]) * wave(x[2]) * Vec3{0.05, -0.03, 0.04};
  };
  for (const ElementKind &element : all_elements) {
    std::vector<double> errors;
    for (const int n : {4, 6}) {
      Mechanics mechanics(Communicator(), Body(block(element, {1, 1, 1}, element.degree * 0.5 / n), along_x),
                          clamped_cube(0), {});
      step(mechanics, 1, [&](const Vec3 &x) { return -stress_divergence(u, x); });
      errors.push_back(l2_error(mechanics, u));
    }
    const double order = std::log(errors[0] / errors[1]) / std::log(1.5);
    expect_measured(std::string("order in space, ") + element.name, order, element.degree + 1,
                    element.degree + 0.8, element.degree + 1.2);
  }
}

TEST(Manufactured, OrdersInTime) {
  // The element holds this shape exactly, and it is small enough for the quadrature to be exact too.
  const Field shape = [](const Vec3 &x) {
    return x[0] * (1 - x[0]) * x[1] * (1 - x[1]) * x[2] * (1 - x[2]) * Vec3{1e-3, 2e-3, -1e-3};
  };
  constexpr double end = 0.2, omega = 6;
  for (const auto &[scheme, expected] : {std::pair{TimeScheme::bdf1, 1}, {TimeScheme::bdf2, 2}}) {
    MechanicsSettings settings = clamped_cube(density);
    settings.time_scheme = scheme;
    std::vector<double> errors;
    for (const int n : {100, 200}) {
      Mechanics mechanics(Communicator(), Body(block(all_elements[3], {1, 1, 1}, 1), along_x), settings, {});
      Field u;
      for (int i = 1; i <= n; ++i) {
        const double s = std::sin(omega * end * i / n);
        u = [=](const Vec3 &x) { return s * s * s * shape(x); };
        step(mechanics, end / n, [&](const Vec3 &x) {
          return density * omega * omega * (6 * s - 9 * s * s * s) * shape(x) - stress_divergence(u, x);
        });
      }
      errors.push_back(l2_error(mechanics, u));
    }
    const double order = std::log2(errors[0] / errors[1]);
    expect_measured("order in time, BDF" + std::to_string(expected), order, expected, expected - 0.2,
                    expected + 0.2);
  }
}

TEST(Statics, AUniformBlockMatchesItsClosedForm) {
  const Mat3 F{{{0.8, 0, 0}, {0, 1.15, 0}, {0, 0, 1.03}}};
  constexpr double tension = 2e3;
  Mat3 stress = cauchy(F);
  stress[0][0] += tension * F[0][0] / determinant(F);
  for (const ElementKind &element : all_elements)
    for (const std::optional<double> pointwise : {std::optional<double>(), {kappa / 3}, {kappa / 50}}) {
      MechanicsSettings settings = made_of({NeoHookean{mu}, kappa, pointwise});
      settings.supports = {{"x_min", {{"x"}}}, {"y_min", {{"y"}}}, {"z_min", {{"z"}}}};
      settings.solver.tolerance = 1e-11;
      Mechanics mechanics(Communicator(), Body(block(element, {0.01, 0.01, 0.01}, 0.005), along_x), settings,
                          {{"x_max"}, {"y_max"}, {"z_max"}});
      mechanics.equilibrate({-stress[0][0], -stress[1][1], -stress[2][2]}, constant_tension(tension));
      for (const CellMeans &cell : mechanics.solid().cell_means()) {
        EXPECT_NEAR(cell.J, determinant(F), 1e-7) << element.name;
        EXPECT_NEAR(cell.fibre_stretch, F[0][0], 1e-7);
        for (int i = 0; i < 3; ++i) {
          EXPECT_LT(norm(cell.cauchy_stress[i] - stress[i]), 1e-2);
          EXPECT_LT(norm(cell.green_strain[i] - (square(F[i][i]) - 1) / 2 * Mat3::identity()[i]), 1e-7);
        }
      }
    }
}

struct Beam {
  Anatomy anatomy;
  MechanicsSettings settings;

  Beam(const ElementKind &element, const Material &material, double size)
      : anatomy(block(element, {0.02, 0.008, 0.008}, size)), settings(made_of(material)) {
    settings.supports["x_min"].fixed = {"x", "y", "z"};
  }
  double sag(const Communicator &ranks) const {
    Mechanics mechanics(ranks, Body(anatomy, along_x), settings, {{"z_min"}});
    mechanics.equilibrate({100}, constant_tension(0));
    return ranks.max(largest_magnitude(flat(mechanics.displacement())));
  }
};

TEST(Statics, AveragingTheVolumeCuresLocking) {
  // The share of the sag that is lost when the bulk modulus grows from 20 to 2000 times the shear modulus.
  const auto loss = [](const ElementKind &element, std::optional<double> pointwise, double size) {
    const auto sag = [&](double bulk) {
      return Beam(element, {NeoHookean{mu}, bulk, pointwise}, size).sag(Communicator());
    };
    return 1 - sag(2000 * mu) / sag(20 * mu);
  };
  for (const ElementKind &element : std::span(all_elements).subspan(1))
    EXPECT_LT(loss(element, mu, 0.002 * element.degree), 0.05) << element.name;
  // Vertex patches on the clamp stiffen one layer of cells, an error that goes with their size.
  const ElementKind &linear = all_elements[0];
  EXPECT_LT(loss(linear, mu, 0.002), 0.6 * loss(linear, mu, 0.004));
  EXPECT_GT(loss(linear, {}, 0.002), 3 * loss(linear, mu, 0.002));
}

TEST(Statics, TheRanksAgreeWithOneAlone) {
  for (const ElementKind &element : all_elements) {
    const Beam beam(element, {Usyk(), 2e5, 2e4}, 0.004);
    EXPECT_NEAR(beam.sag(Communicator()), beam.sag(Communicator(MPI_COMM_SELF)), 1e-7) << element.name;
  }
}

TEST(Statics, ALoadThatNothingCanBearStopsTheRunWithItsPlace) {
  Beam beam(all_elements[0], {NeoHookean{mu}, kappa}, 0.008);
  beam.settings.supports.clear();
  Mechanics mechanics(Communicator(), Body(beam.anatomy, along_x), beam.settings, {{"x_max"}});
  EXPECT_THAT(error_text(ExitCode::failed, [&] { mechanics.equilibrate({1e3}, constant_tension(0)); }),
              testing::ContainsRegex("% of the load, .* in the region tissue at .* mm"));
}

TEST(Statics, SettlingUnderOtherLoadsReachesTheirStaticSolution) {
  const Beam beam(all_elements[0], {NeoHookean{mu}, kappa}, 0.004);
  Mechanics mechanics(Communicator(), Body(beam.anatomy, along_x), beam.settings, {{"z_min"}});
  mechanics.equilibrate({300}, constant_tension(0));
  mechanics.settle({100}, constant_tension(0));
  EXPECT_NEAR(Communicator().max(largest_magnitude(flat(mechanics.displacement()))), beam.sag(Communicator()),
              2e-6);
}

TEST(Unloading, LoadingTheRecoveredShapeGivesTheMeshBack) {
  const Communicator ranks;
  Beam beam(all_elements[0], {NeoHookean{mu}, kappa}, 0.004);
  Mechanics inverse(ranks, Body(beam.anatomy, along_x), beam.settings, {{"z_min"}});
  inverse.unload({200}, constant_tension(0));
  Anatomy unloaded = beam.anatomy;
  unloaded.mesh.points = inverse.solid().part().to_whole(inverse.solid().reference());
  EXPECT_GT(ranks.max(largest_magnitude(flat(inverse.displacement()))), 1e-3);

  Mechanics forward(ranks, Body(unloaded, along_x), beam.settings, {{"z_min"}});
  forward.equilibrate({200}, constant_tension(0));
  std::vector<Vec3> gap = forward.solid().part().to_whole(forward.positions());
  add_scaled(flat(gap), -1, flat(beam.anatomy.mesh.points));
  EXPECT_LT(largest_magnitude(flat(gap)), 1e-5);
}

} // namespace
} // namespace heart_em
