#include "block.h"
#include "electrophysiology/diffusion.h"
#include "tests/support/support.h"

#include <fmt/format.h>
#include <numbers>

namespace heart_em::test {
namespace {

constexpr double side = 10 * mm;
constexpr Vec3 diffusivity{2e-4, 1e-4, 0.5e-4};
using Deformation = Mat3 (*)(const Vec3 &);

Mat3 uniform_F(const Vec3 & /*x*/) {
  return {{{1.2, 0.3, -0.1}, {0.1, 0.8, 0.2}, {-0.2, 0.1, 1.1}}};
}

Mat3 varying_F(const Vec3 &x) {
  return uniform_F(x) + outer(Vec3{0.3, -0.1, 0.2}, Vec3{std::sin(x[0] / side), x[2] / side, x[1] / side});
}

/// The solution is shape(x) exp(-rate t) on a cube whose edges follow the rows of `rotation()`, as the fibres
/// do.
struct Manufactured {
  static constexpr double rate = 60;
  Deformation F_at;

  static double shape(const Vec3 &x) {
    const Vec3 angles = (std::numbers::pi / side) * (rotation() * x);
    return 50 * std::cos(angles[0]) * std::cos(angles[1]) * std::cos(angles[2]);
  }

  template <typename Function>
  static auto slope(const Function &f, const Vec3 &x, int axis) {
    const double h = 1e-4 * side;
    const Vec3 shift = h * Mat3::identity()[axis];
    return (f(x + shift) - f(x - shift)) / (2 * h);
  }

  /// J F^-1 D F^-T grad v, with D along the deformed directions.
  Vec3 flux(const Vec3 &x) const {
    const Mat3 F = F_at(x);
    Mat3 D;
    for (int a = 0; a < 3; ++a)
      D += diffusivity[a] * outer(normalized(F * rotation()[a]), normalized(F * rotation()[a]));
    const Vec3 gradient{slope(shape, x, 0), slope(shape, x, 1), slope(shape, x, 2)};
    return determinant(F) * (inverse(F) * D * transpose(inverse(F)) * gradient);
  }

  double source(const Vec3 &x) const {
    double divergence = 0;
    for (int i = 0; i < 3; ++i)
      divergence += slope([&](const Vec3 &y) { return flux(y)[i]; }, x, i);
    return -rate * shape(x) - divergence / determinant(F_at(x));
  }
};

struct Discretisation {
  CellKind cells;
  int degree, n_cells, n_steps;
};

MeshPiece turned_cube(const Discretisation &grid) {
  Mesh mesh = Block({side, side, side}, side / grid.n_cells, grid.cells, grid.degree).anatomy.mesh;
  for (Vec3 &x : mesh.points)
    x = transpose(rotation()) * x;
  return whole_piece(mesh);
}

Conduction uniform_conduction(const MeshPiece &piece) {
  return {std::vector(piece.n_own_cells, rotation()), std::vector(piece.n_own_cells, diffusivity)};
}

/// The root mean square error at the points.
double error_of(const Discretisation &grid, Deformation F_at, double end = 10 * ms) {
  const MeshPiece piece = turned_cube(grid);
  const double step = end / grid.n_steps;
  const auto diffusion = fast_diffusion(Communicator(), piece, uniform_conduction(piece), step, 1e-6);
  std::vector<StrainMetric> metrics;
  std::vector<float> v;
  std::vector<double> source;
  for (const Vec3 &x : piece.mesh.points) {
    metrics.push_back(StrainMetric::of(F_at(x)));
    v.push_back(static_cast<float>(Manufactured::shape(x)));
    source.push_back(Manufactured{F_at}.source(x));
  }
  diffusion->set_metrics(metrics);
  const auto add_half_source = [&](int n) {
    for (std::size_t i = 0; i < v.size(); ++i)
      v[i] += static_cast<float>(step / 2 * std::exp(-Manufactured::rate * n * step) * source[i]);
  };
  for (int n = 0; n < grid.n_steps; ++n) {
    add_half_source(n);
    EXPECT_TRUE(diffusion->advance(v));
    add_half_source(n + 1);
  }
  double sum = 0;
  for (Index i = 0; i < piece.n_owned; ++i)
    sum +=
        std::pow(v[i] - Manufactured::shape(piece.mesh.points[i]) * std::exp(-Manufactured::rate * end), 2);
  return std::sqrt(sum / piece.n_owned);
}

void expect_order_in_space(CellKind cells, int degree, Deformation F_at, int ideal) {
  const int n = 8 / degree;
  const double order =
      std::log2(error_of({cells, degree, n, 50}, F_at) / error_of({cells, degree, 2 * n, 50}, F_at));
  expect_measured(fmt::format("order in space, {}{}, {} F", cells == CellKind::hexahedra ? 'Q' : 'P', degree,
                              F_at == varying_F ? "varying" : "uniform"),
                  order, ideal, ideal - 0.2);
}

TEST(Diffusion, ConvergesAtSecondOrderUnderAVaryingDeformation) {
  for (const CellKind cells : {CellKind::tetrahedra, CellKind::hexahedra})
    for (const int degree : {1, 2})
      expect_order_in_space(cells, degree, varying_F, 2);
}

TEST(Diffusion, QuadraticElementsConvergeAtThirdOrderUnderAUniformDeformation) {
  for (const CellKind cells : {CellKind::tetrahedra, CellKind::hexahedra})
    expect_order_in_space(cells, 2, uniform_F, 3);
}

TEST(Diffusion, ConvergesAtSecondOrderInTime) {
  const auto error = [](int n_steps) {
    return error_of({CellKind::hexahedra, 2, 6, n_steps}, uniform_F, 40 * ms);
  };
  expect_measured("order in time", std::log2(error(4) / error(8)), 2, 1.85, 2.15);
}

TEST(Diffusion, StaysWithinItsErrorBoundOnAMeshWithFlatCells) {
  constexpr double step = 0.05 * ms, tolerance = 1e-3;
  Block block({side, side, side}, 1 * mm);
  for (Vec3 &x : block.anatomy.mesh.points)
    if (std::abs(x[0] - 5 * mm) < 0.1 * mm && x[1] < 3.5 * mm)
      x[0] += 0.99 * mm;
  const MeshPiece piece = whole_piece(block.anatomy.mesh);
  const auto fast = fast_diffusion(Communicator(), piece, uniform_conduction(piece), step, tolerance);
  const auto exact = plain_diffusion(Communicator(), piece, uniform_conduction(piece), step, 1e-8);
  std::vector<float> v;
  for (const Vec3 &x : piece.mesh.points)
    v.push_back(x[0] + x[1] < 8 * mm ? 30 : -85);
  for (int n = 0; n < 30; ++n) {
    std::vector<float> reference = v;
    ASSERT_TRUE(fast->advance(v) && exact->advance(reference));
    double sum = 0;
    for (std::size_t i = 0; i < v.size(); ++i) {
      ASSERT_LE(std::abs(fast->residual(static_cast<Index>(i))), tolerance);
      sum += std::pow(v[i] - reference[i], 2);
    }
    ASSERT_LT(std::sqrt(sum / piece.n_owned), 4 * tolerance);
  }
}

} // namespace
} // namespace heart_em::test
