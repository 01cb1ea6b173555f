#include "anatomy/cell_finder.h"

#include <algorithm>
#include <limits>

namespace heart_em {
namespace {

constexpr double on_the_face = 1e-9;

bool is_affine(const Element &element) {
  return element.is_simplex && element.degree == 1;
}

double distance_outside(const Element &element, const Vec3 &x) {
  const double high = element.is_simplex ? x[0] + x[1] + x[2] : std::max({x[0], x[1], x[2]});
  return std::max({-x[0], -x[1], -x[2], high - 1});
}

Vec3 moved_inside(const Element &element, Vec3 x) {
  for (double &coordinate : x.entries)
    coordinate = std::max(coordinate, 0.0);
  if (element.is_simplex)
    return x / std::max(1.0, x[0] + x[1] + x[2]);
  return {std::min(x[0], 1.0), std::min(x[1], 1.0), std::min(x[2], 1.0)};
}

} // namespace

CellFinder::CellFinder(const Mesh &mesh)
    : mesh_(mesh), element_(Element::of_cells(mesh)), centre_(element_.quadrature(1)[0]),
      points_(mesh.points), cells_at_(mesh.cells, mesh.n_points()) {}

CellFinder::Candidate CellFinder::try_cell(Index cell, const Vec3 &position) const {
  const auto newton_step = [&](const ShapePoint &from) {
    const Mat3 tangents = tangents_at(from, mesh_.points, mesh_.cells[cell]);
    return transpose(inverse(tangents)) * (position - position_at(from, mesh_.points, mesh_.cells[cell]));
  };
  constexpr double worth_refining = 0.25;
  Vec3 x = centre_.position + newton_step(centre_);
  for (int i = 0; i < 8 && !is_affine(element_) && distance_outside(element_, x) < worth_refining; ++i) {
    const Vec3 step = newton_step(element_.at(x));
    if (!std::isfinite(norm(step))) // on the collapsed edge of a hexahedron
      break;
    x += step;
    if (norm(step) < 1e-6)
      break;
  }
  return {cell, x, distance_outside(element_, x)};
}

CellFinder::Candidate CellFinder::best_around(std::span<const Index> points, const Vec3 &position,
                                              Candidate best) const {
  for (const Index point : points)
    for (const Index cell : cells_at_[point]) {
      if (best.outside < on_the_face)
        return best;
      if (const Candidate candidate = try_cell(cell, position); candidate.outside < best.outside)
        best = candidate;
    }
  return best;
}

CellPlace CellFinder::find(const Vec3 &position) const {
  const Index nearest = points_.nearest(position);
  const Candidate start = best_around({&nearest, 1}, position, try_cell(cells_at_[nearest][0], position));
  // Among stretched cells, or beside a narrow cleft, the cell that holds a position need not have the nearest
  // point.
  Candidate best = start;
  if (best.outside >= on_the_face)
    best = best_around(points_.nearest(position, 12), position, best);
  for (Index last = no_index, steps = 0; best.cell != last && steps < 8; ++steps) {
    last = best.cell;
    best = best_around(mesh_.cells[last].first(element_.n_corners), position, best);
  }
  const auto &[cell, coordinates, outside] = best.outside < 0.05 ? best : start;
  const Vec3 x = moved_inside(element_, coordinates);
  if (is_affine(element_))
    return {cell, {1 - x[0] - x[1] - x[2], x[0], x[1], x[2]}};
  return {cell, element_.at(x).values};
}

} // namespace heart_em
