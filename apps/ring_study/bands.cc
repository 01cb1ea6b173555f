#include "apps/ring_study/bands.h"

#include "transfer/halo.h"

#include <algorithm>
#include <gmsh.h>
#include <numbers>
#include <numeric>

namespace heart_em::bands {
namespace {

using std::numbers::pi;
using Curve = std::function<Vec3(double)>;

double length_of(const Curve &curve) {
  constexpr int n = 1000;
  double length = 0;
  for (int i = 0; i < n; ++i)
    length += norm(curve((i + 1.0) / n) - curve(1.0 * i / n));
  return length;
}

int n_steps(double length, double edge) {
  return std::max(1, static_cast<int>(std::lround(length / edge)));
}

void add_prism(const Band &band) {
  namespace geo = gmsh::model::geo;
  const auto add_point = [&](double along, double across) {
    const Vec3 x = band.point(along, across);
    return geo::addPoint(x[0], x[1], x[2]);
  };
  const auto add_side = [&](double across) {
    constexpr int n = 200;
    std::vector<int> points;
    for (int i = 0; i <= n; ++i)
      points.push_back(add_point(1.0 * i / n, across));
    return points;
  };
  const std::vector<int> inner = add_side(0);
  const std::vector<int> outer = add_side(1);
  const int loop = geo::addCurveLoop({geo::addSpline(inner), geo::addLine(inner.back(), outer.back()),
                                      -geo::addSpline(outer), geo::addLine(outer.front(), inner.front())});
  gmsh::vectorpair extruded;
  geo::extrude({{2, geo::addPlaneSurface({loop})}}, 0, band.height, 0, extruded);
  geo::synchronize();
}

/// The mesh of these cells, without the points that are in none.
BandMesh compact(const std::vector<Vec3> &points, std::vector<Index> cells, int points_per_cell) {
  BandMesh mesh{.points_per_cell = points_per_cell};
  std::vector<Index> positions(points.size(), -1);
  for (Index &point : cells) {
    if (positions[point] < 0) {
      positions[point] = static_cast<Index>(mesh.points.size());
      mesh.points.push_back(points[point]);
      mesh.numbers.push_back(point);
    }
    point = positions[point];
  }
  mesh.cells = std::move(cells);
  return mesh;
}

std::vector<Index> slice_positions(const std::vector<Vec3> &points, int axis, int i, int n) {
  std::vector<Index> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index k) { return points[k][axis]; });
  return {order.begin() + std::ssize(order) * i / n, order.begin() + std::ssize(order) * (i + 1) / n};
}

} // namespace

Band slit_ring(double inner_radius, double outer_radius, double height) {
  const auto point = [=](double along, double across) {
    const double radius = std::lerp(inner_radius, outer_radius, across);
    const double angle = (2 * along - 1) * (pi - std::asin(5 / radius));
    return Vec3{-radius * std::cos(angle), 0, radius * std::sin(angle)};
  };
  return {point, height, [](const Vec3 &x) { return std::atan2(x[2], -x[0]); },
          [](const Vec3 &x) { return x[0] > 0 && std::abs(x[2]) < 30; }};
}

Band tight_fold() {
  constexpr double leg = 30, middle_radius = 3, thickness = 4;
  constexpr double half_turn = pi / 2 * middle_radius;
  const auto point = [=](double along, double across) {
    const double length = (2 * along - 1) * (leg + half_turn);
    const double turned = std::clamp(length, -half_turn, half_turn);
    const double radius = middle_radius + (across - 0.5) * thickness;
    return Vec3{std::abs(length - turned) - radius * std::cos(turned / middle_radius), 0,
                radius * std::sin(turned / middle_radius)};
  };
  const auto length = [=](const Vec3 &x) {
    return x[0] < 0 ? middle_radius * std::atan2(x[2], -x[0]) : std::copysign(half_turn + x[0], x[2]);
  };
  return {point, 20, length, [](const Vec3 &x) { return x[0] > 0 && x[0] < 10; }};
}

BandMesh tetrahedra(const Band &band, double edge) {
  [[maybe_unused]] static const bool started = (gmsh::initialize(0, nullptr, false), true);
  gmsh::option::setNumber("General.Terminal", 0);
  gmsh::clear();
  gmsh::option::setNumber("Mesh.MeshSizeMin", edge);
  gmsh::option::setNumber("Mesh.MeshSizeMax", edge);
  add_prism(band);
  gmsh::model::mesh::generate(3);

  std::vector<std::size_t> tags, cell_tags, cells;
  std::vector<double> coordinates, parameters;
  gmsh::model::mesh::getNodes(tags, coordinates, parameters, -1, -1, false, false);
  constexpr int tetrahedron = 4;
  gmsh::model::mesh::getElementsByType(tetrahedron, cell_tags, cells);
  std::vector<Vec3> points(std::ranges::max(tags) + 1);
  for (std::size_t i = 0; i < tags.size(); ++i)
    points[tags[i]] = {coordinates[3 * i], coordinates[3 * i + 1], coordinates[3 * i + 2]};
  return compact(points, {cells.begin(), cells.end()}, 4);
}

BandMesh hexahedra(const Band &band, double edge) {
  const int n[3] = {n_steps(length_of([&](double t) { return band.point(t, 0.5); }), edge),
                    n_steps(length_of([&](double t) { return band.point(0.5, t); }), edge),
                    n_steps(band.height, edge)};
  const auto number = [&](int i, int j, int k) { return (i * (n[1] + 1) + j) * (n[2] + 1) + k; };
  std::vector<Vec3> points;
  std::vector<Index> cells;
  for (int i = 0; i <= n[0]; ++i)
    for (int j = 0; j <= n[1]; ++j)
      for (int k = 0; k <= n[2]; ++k) {
        points.push_back(band.point(1.0 * i / n[0], 1.0 * j / n[1]) + Vec3{0, band.height * k / n[2], 0});
        for (int corner = 0; corner < 8 && i < n[0] && j < n[1] && k < n[2]; ++corner)
          cells.push_back(number(i + corner % 2, j + corner / 2 % 2, k + corner / 4));
      }
  return compact(points, std::move(cells), 8);
}

std::vector<Vec3> BandMesh::centroids() const {
  std::vector<Vec3> centroids(cells.size() / points_per_cell);
  for (std::size_t k = 0; k < cells.size(); ++k)
    centroids[k / points_per_cell] += points[cells[k]] / points_per_cell;
  return centroids;
}

double BandMesh::greatest_diameter() const {
  double diameter = 0;
  for (std::size_t a = 0; a < cells.size(); ++a)
    for (std::size_t b = a - a % points_per_cell; b < a; ++b)
      diameter = std::max(diameter, norm(points[cells[a]] - points[cells[b]]));
  return diameter;
}

BandMesh BandMesh::slice(int axis, int i, int n) const {
  std::vector<Index> picked;
  for (const Index cell : slice_positions(centroids(), axis, i, n))
    std::copy_n(&cells[std::size_t(cell) * points_per_cell], points_per_cell, std::back_inserter(picked));
  return compact(points, std::move(picked), points_per_cell);
}

std::vector<Vec3> slice_of(const std::vector<Vec3> &points, int axis, int i, int n) {
  return items_at(points, slice_positions(points, axis, i, n));
}

std::vector<double> values_at(std::span<const Vec3> points,
                              const std::function<double(const Vec3 &)> &field) {
  std::vector<double> values(points.size());
  std::ranges::transform(points, values.begin(), field);
  return values;
}

Errors errors_of(const Communicator &ranks, const Band &band, std::span<const Vec3> points,
                 std::span<const double> values) {
  Errors errors;
  double magnitude = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double exact = band.field(points[i]);
    const double error = std::isfinite(values[i]) ? std::abs(values[i] - exact) : INFINITY;
    magnitude = std::max(magnitude, std::abs(exact));
    errors.everywhere = std::max(errors.everywhere, error);
    if (band.near_gap(points[i]))
      errors.near_gap = std::max(errors.near_gap, error);
  }
  magnitude = ranks.max(magnitude);
  return {ranks.max(errors.everywhere) / magnitude, ranks.max(errors.near_gap) / magnitude};
}

} // namespace heart_em::bands
