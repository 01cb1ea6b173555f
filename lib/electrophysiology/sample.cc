#include "electrophysiology/sample.h"

#include "base/units.h"
#include "mesh/element.h"
#include "mesh/piece.h"

#include <algorithm>

namespace heart_em {
namespace {

constexpr std::size_t n_places = 100;

/// The volume of some cells, by the midpoint rule.
double volume_of(const Mesh &mesh, std::span<const Index> cells) {
  const ShapePoint middle = Element::of_cells(mesh).quadrature(1).front();
  double sum = 0;
  for (const Index c : cells)
    sum += middle.weight * determinant(tangents_at(middle, mesh.points, mesh.cells[c]));
  return sum;
}

struct Cylinder {
  Vec3 centre;
  Mat3 axes; ///< The first row runs along it.
  double radius = 0;
  double length = 0;

  bool holds(const Vec3 &position) const {
    const Vec3 x = axes * (position - centre);
    return std::abs(x[0]) <= length / 2 && x[1] * x[1] + x[2] * x[2] <= radius * radius;
  }
};

/// The cells that lie wholly in the cylinder and hang together with `seed`. Those that are `taken` do not
/// count.
std::vector<Index> cells_within(const Cylinder &cylinder, Index seed, const Mesh &mesh,
                                const Incidence &cells_of, std::vector<bool> taken) {
  std::vector<Index> found{seed};
  std::vector<bool> visited(mesh.n_points());
  taken[seed] = true;
  for (std::size_t next = 0; next < found.size(); ++next)
    for (const Index point : mesh.cells[found[next]]) {
      if (visited[point])
        continue;
      visited[point] = true;
      for (const Index c : cells_of[point]) {
        if (!taken[c] &&
            std::ranges::all_of(mesh.cells[c], [&](Index p) { return cylinder.holds(mesh.points[p]); }))
          found.push_back(c);
        taken[c] = true;
      }
    }
  return found;
}

WaveSample straightened(const Mesh &mesh, std::vector<Index> cells, const Cylinder &cylinder) {
  std::ranges::sort(cells);
  const MeshPiece piece = MeshSplit(mesh, cells, 1).piece(0);
  WaveSample sample{piece.mesh};
  for (Vec3 &x : sample.mesh.points)
    x = cylinder.axes * (x - cylinder.centre);
  const auto [first, last] = std::ranges::minmax(sample.mesh.points, {}, [](const Vec3 &x) { return x[0]; });
  for (Vec3 &x : sample.mesh.points)
    x[0] -= first[0];
  sample.length = last[0] - first[0];
  return sample;
}

} // namespace

double point_spacing(const Mesh &mesh, std::span<const Index> cells) {
  const Element &element = Element::of_cells(mesh);
  const double mean_volume = volume_of(mesh, cells) / static_cast<double>(cells.size());
  return std::cbrt(mean_volume * (element.is_simplex ? 6 : 1)) / element.degree;
}

WaveSample cut_sample(const Mesh &mesh, const Incidence &cells_of, std::span<const Index> cells,
                      std::span<const Mat3> frames) {
  const double spacing = point_spacing(mesh, cells);
  const double radius = (Element::of_cells(mesh).degree + 2.2) * spacing;
  const double length = std::max(16 * spacing, 12 * units::mm); // a fast wave needs some room to settle
  std::vector<bool> is_foreign(mesh.cells.size(), true);
  for (const Index c : cells)
    is_foreign[c] = false;

  double best_score = 0;
  Cylinder best;
  std::vector<Index> best_cells;
  for (std::size_t place = 0; place < n_places; ++place) {
    // Steps of the golden ratio spread over the cells without falling in with the rows of a lattice.
    const double share = std::fmod(0.5 + 0.6180339887 * static_cast<double>(place), 1);
    const Index seed = cells[static_cast<std::size_t>(share * static_cast<double>(cells.size()))];
    const Mat3 &frame = frames[seed];
    for (int i = 0; i < 3; ++i) {
      const Mat3 axes{{frame[i], frame[(i + 1) % 3], cross(frame[i], frame[(i + 1) % 3])}};
      const Cylinder cylinder{mesh.points[mesh.cells[seed][0]], axes, radius, length};
      std::vector<Index> found = cells_within(cylinder, seed, mesh, cells_of, is_foreign);
      const double misfit = std::abs(std::log(point_spacing(mesh, found) / spacing));
      if (const double score = volume_of(mesh, found) * std::exp(-10 * misfit); score > 1.001 * best_score) {
        best_score = score;
        best = cylinder;
        best_cells = std::move(found);
      }
    }
  }
  return straightened(mesh, best_cells, best);
}

} // namespace heart_em
