#include "electrophysiology/matrices.h"

#include "mesh/element.h"
#include "mesh/topology.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

namespace heart_em {
namespace {

/// Moves a share of a cell's mass, the last entry of its lower triangle of integrals, onto the diagonal in
/// proportion to what is there. Unlike row sums, that stays positive on quadratic elements.
void lump_mass(std::span<std::array<double, 4>> integrals, int n, double share) {
  double diagonal = 0, moved = 0;
  for (int a = 0; a < n; ++a) {
    diagonal += integrals[a * n + a][3];
    for (int b = 0; b < a; ++b) {
      moved += 2 * share * integrals[a * n + b][3];
      integrals[a * n + b][3] *= 1 - share;
    }
  }
  for (int a = 0; a < n; ++a)
    integrals[a * n + a][3] *= 1 + moved / diagonal;
}

} // namespace

StrainMetric StrainMetric::of(const Mat3 &F) {
  const Mat3 C = transpose(F) * F;
  return {{float(C[0][0]), float(C[1][1]), float(C[2][2]), float(determinant(F)), float(C[0][1]),
           float(C[0][2]), float(C[1][2]), 0}};
}

DiffusionMatrices::DiffusionMatrices(const MeshPiece &piece, const Conduction &conduction, double step)
    : n_rows_(piece.n_owned), cells_(piece.mesh.cells), mass_diagonal_(piece.mesh.n_points()) {
  make_pattern(piece.mesh);
  integrate(piece.mesh, conduction, step);
  update(std::vector<StrainMetric>(piece.mesh.n_points()));
}

void DiffusionMatrices::make_pattern(const Mesh &mesh) {
  const Incidence cells_of(mesh.cells, mesh.n_points());
  std::vector<Index> seen_by(mesh.n_points(), no_index);
  Index n_links = 1;
  for (Index row = 0; row < n_rows_; ++row) {
    seen_by[row] = row;
    for (const Index c : cells_of[row])
      for (const Index p : mesh.cells[c])
        if (std::exchange(seen_by[p], row) != row)
          columns_.push_back(p);
    std::sort(columns_.begin() + row_starts_.back(), columns_.end());
    row_starts_.push_back(columns_.size());
    for (const Index column : columns(row))
      links_.push_back(column < row ? link(column, row) : n_links++);
  }
  sums_.resize(n_links);
  couplings_.resize(n_links);
}

Index DiffusionMatrices::link(Index a, Index b) const {
  const auto [row, column] = std::minmax(a, b);
  if (row >= n_rows_)
    return 0;
  return links(row)[std::ranges::lower_bound(columns(row), column) - columns(row).begin()];
}

void DiffusionMatrices::integrate(const Mesh &mesh, const Conduction &conduction, double step) {
  const Element &element = Element::of_cells(mesh);
  const std::vector<ShapePoint> rule = element.quadrature(2 * element.degree);
  const int n = element.n_points();
  const std::size_t n_cells = mesh.cells.size();
  directions_.reserve(n_cells);
  point_masses_.reserve(n_cells * n);
  pair_terms_.reserve(n_cells * n * (n - 1) / 2);
  pair_links_.reserve(pair_terms_.capacity());

  std::vector<Vec3> slopes(n); // of the shape functions, along the three directions
  std::vector<std::array<double, 4>> integrals;
  for (Index c = 0; c < mesh.cells.size(); ++c) {
    const auto cell = mesh.cells[c];
    const Mat3 &frame = conduction.frames[c];
    const Vec3 D = step * conduction.diffusivities[c];
    integrals.assign(n * n, {});
    for (const ShapePoint &q : rule) {
      const Mat3 tangents = tangents_at(q, mesh.points, cell);
      const Mat3 to_frame = frame * inverse(tangents);
      const double weight = q.weight * determinant(tangents);
      for (int a = 0; a < n; ++a) {
        slopes[a] = to_frame * q.gradients[a];
        for (int b = 0; b <= a; ++b) {
          for (int i = 0; i < 3; ++i)
            integrals[a * n + b][i] += weight * D[i] * slopes[a][i] * slopes[b][i];
          integrals[a * n + b][3] += weight * q.values[a] * q.values[b];
        }
      }
    }
    // A cell that insulates must not couple its points through its mass.
    lump_mass(integrals, n, D == Vec3() ? 1 : conduction.mass_lumping);
    const auto component = [&](int i) {
      return Float4{float(frame[0][i]), float(frame[1][i]), float(frame[2][i]), 0};
    };
    directions_.push_back({component(0), component(1), component(2)});
    for (int a = 0; a < n; ++a) {
      point_masses_.push_back(float(integrals[a * n + a][3]));
      for (int b = 0; b < a; ++b) {
        const auto &[fibre, sheet, normal, mass] = integrals[a * n + b];
        pair_terms_.push_back({Float4{float(fibre), float(sheet), float(normal), float(mass)}});
        pair_links_.push_back(link(cell[a], cell[b]));
      }
    }
  }
}

template <int n_points>
void DiffusionMatrices::add_cells(std::span<const StrainMetric> metrics) {
  constexpr int n_pairs = n_points * (n_points - 1) / 2;
  const Index *points = cells_.points.data();
  const Index *links = pair_links_.data();
  const Terms *terms = pair_terms_.data();
  const float *masses = point_masses_.data();
  Terms *sums = sums_.data();
  float *diagonal = mass_diagonal_.data();
  for (const auto &[x, y, z] : directions_) {
    Float4 stretch{}, shear{}; // sums over the points of the two halves of StrainMetric
    for (int a = 0; a < n_points; ++a) {
      Float4 halves[2];
      std::memcpy(halves, &metrics[points[a]], sizeof(StrainMetric));
      stretch += halves[0];
      shear += halves[1];
    }
    const Float4 squares = x * (stretch[0] * x + 2 * (shear[0] * y + shear[1] * z)) +
                           y * (stretch[1] * y + 2 * shear[2] * z) + stretch[2] * z * z;
    const Float4 weights = stretch[3] / (squares + Float4{0, 0, 0, n_points});
    for (int k = 0; k < n_pairs; ++k)
      sums[links[k]].value += weights * terms[k].value;
    for (int a = 0; a < n_points; ++a)
      diagonal[points[a]] += weights[3] * masses[a];
    points += n_points;
    masses += n_points;
    links += n_pairs;
    terms += n_pairs;
  }
}

void DiffusionMatrices::update(std::span<const StrainMetric> metrics) {
  std::ranges::fill(mass_diagonal_, 0.0F);
  if (cells_.width == 4)
    add_cells<4>(metrics);
  else if (cells_.width == 8)
    add_cells<8>(metrics);
  else if (cells_.width == 10)
    add_cells<10>(metrics);
  else
    add_cells<27>(metrics);
  sums_[0] = {}; // took the pairs of two ghosts
  for (std::size_t k = 0; k < sums_.size(); ++k) {
    const Float4 sum = std::exchange(sums_[k], {}).value;
    couplings_[k] = {sum[0] + sum[1] + sum[2], sum[3]};
  }
}

} // namespace heart_em
