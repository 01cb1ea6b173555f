#include "anatomy/laplace.h"

#include "base/error.h"
#include "mesh/element.h"
#include "mesh/topology.h"

#include <deal.II/base/multithread_info.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/sparse_matrix.h>
#include <deal.II/lac/trilinos_precondition.h>
#include <fmt/format.h>

namespace heart_em {
namespace {

using SparseMatrix = dealii::SparseMatrix<double>;
using Values = dealii::Vector<double>;

void make_pattern(const Mesh &mesh, dealii::SparsityPattern &pattern) {
  const Incidence cells_at(mesh.cells, mesh.n_points());
  std::vector<std::vector<unsigned>> rows(mesh.points.size());
  std::vector<Index> last_row(mesh.points.size(), no_index);
  for (Index row = 0; row < mesh.n_points(); ++row) {
    for (const Index cell : cells_at[row])
      for (const Index column : mesh.cells[cell])
        if (std::exchange(last_row[column], row) != row)
          rows[row].push_back(column);
    std::ranges::sort(rows[row]);
  }
  pattern.copy_from(rows.size(), rows.size(), rows.begin(), rows.end());
}

void assemble(const Mesh &mesh, SparseMatrix &matrix) {
  const Element &element = Element::of_cells(mesh);
  const auto rule = element.quadrature(element.is_simplex ? element.degree : 2 * element.degree);
  const int n = element.n_points();
  std::vector<Vec3> gradients(n);
  std::vector<double> local;
  for (Index cell = 0; cell < mesh.cells.size(); ++cell) {
    const auto points = mesh.cells[cell];
    local.assign(n * n, 0);
    for (const ShapePoint &shape : rule) {
      const Mat3 tangents = tangents_at(shape, mesh.points, points);
      const Mat3 to_space = inverse(tangents);
      for (int a = 0; a < n; ++a)
        gradients[a] = to_space * shape.gradients[a];
      const double weight = shape.weight * determinant(tangents);
      for (int a = 0; a < n; ++a)
        for (int b = 0; b < n; ++b)
          local[a * n + b] += weight * dot(gradients[a], gradients[b]);
    }
    for (int a = 0; a < n; ++a)
      for (int b = 0; b < n; ++b)
        matrix.add(points[a], points[b], local[a * n + b]);
  }
}

/// Leaves only the diagonal in the rows and columns of fixed points, and returns the right-hand side.
Values eliminate(SparseMatrix &matrix, const std::vector<bool> &is_fixed, const Values &field) {
  Values load(field.size());
  for (unsigned row = 0; row < matrix.m(); ++row)
    for (auto entry = matrix.begin(row), end = matrix.end(row); entry != end; ++entry) {
      const unsigned column = entry->column();
      if (column == row || !(is_fixed[row] || is_fixed[column]))
        continue;
      if (!is_fixed[row])
        load[row] -= entry->value() * field[column];
      entry->value() = 0;
    }
  return load;
}

Values solve_system(const SparseMatrix &matrix, const Values &load) {
  Values solution(load.size());
  if (load.l2_norm() == 0)
    return solution;
  dealii::TrilinosWrappers::PreconditionAMG multigrid;
  dealii::TrilinosWrappers::PreconditionAMG::AdditionalData options;
  options.aggregation_threshold = 0.02;
  multigrid.initialize(matrix, options, 0);
  dealii::SolverControl control(1000, 1e-9 * load.l2_norm(), false, false);
  try {
    dealii::SolverCG<Values>(control).solve(matrix, solution, load, multigrid);
  } catch (const dealii::SolverControl::NoConvergence &) {
    throw run_error(
        fmt::format("a Laplace problem of the anatomy did not converge in {} iterations. Look for "
                    "flat or tangled cells in the mesh.",
                    control.last_step()));
  }
  return solution;
}

} // namespace

struct Laplace::System {
  dealii::SparsityPattern pattern;
  SparseMatrix stiffness;
  std::vector<int> piece_of_point;
  int n_pieces = 0;
};

Laplace::Laplace(const Mesh &mesh) : system_(std::make_unique<System>()) {
  dealii::MultithreadInfo::set_thread_limit(1);
  make_pattern(mesh, system_->pattern);
  system_->stiffness.reinit(system_->pattern);
  assemble(mesh, system_->stiffness);

  const Pieces pieces = pieces_joined_by_points(mesh.cells, mesh.n_points(), [](Index) { return true; });
  system_->n_pieces = pieces.count;
  system_->piece_of_point.resize(mesh.points.size());
  for (Index cell = 0; cell < mesh.cells.size(); ++cell)
    for (const Index point : mesh.cells[cell])
      system_->piece_of_point[point] = pieces.of_item[cell];
}

Laplace::~Laplace() = default;

std::vector<double> Laplace::solve(std::initializer_list<Fixed> conditions) const {
  Values field(system_->stiffness.m());
  std::vector<bool> is_fixed(field.size()), is_touched(system_->n_pieces);
  for (const auto &[points, value] : conditions)
    for (const Index point : points) {
      field[point] = value;
      is_fixed[point] = true;
      is_touched[system_->piece_of_point[point]] = true;
    }
  for (std::size_t point = 0; point < field.size(); ++point)
    if (!is_touched[system_->piece_of_point[point]])
      is_fixed[point] = true;

  SparseMatrix matrix(system_->pattern);
  matrix.copy_from(system_->stiffness);
  const Values solution = solve_system(matrix, eliminate(matrix, is_fixed, field));
  std::vector<double> result(field.size());
  for (std::size_t point = 0; point < field.size(); ++point)
    result[point] = is_fixed[point] ? field[point] : solution[point];
  return result;
}

std::vector<Vec3> point_gradients(const Mesh &mesh, std::span<const double> field) {
  const Element &element = Element::of_cells(mesh);
  std::vector<ShapePoint> at_nodes;
  for (const Vec3 &node : element.nodes)
    at_nodes.push_back(element.at(node));
  const bool is_constant = element.is_simplex && element.degree == 1;

  std::vector<Vec3> sums(mesh.points.size());
  std::vector<double> weights(mesh.points.size());
  for (Index cell = 0; cell < mesh.cells.size(); ++cell) {
    const auto points = mesh.cells[cell];
    Vec3 weighted;
    double weight = 0;
    for (std::size_t node = 0; node < points.size(); ++node) {
      if (node == 0 || !is_constant) {
        const Mat3 tangents = tangents_at(at_nodes[node], mesh.points, points);
        Vec3 slopes;
        for (std::size_t a = 0; a < points.size(); ++a)
          slopes += field[points[a]] * at_nodes[node].gradients[a];
        weighted = transpose(cofactor(tangents)) * slopes;
        weight = determinant(tangents);
      }
      sums[points[node]] += weighted;
      weights[points[node]] += weight;
    }
  }
  for (Index point = 0; point < mesh.n_points(); ++point)
    sums[point] = weights[point] > 0 ? sums[point] / weights[point] : Vec3{};
  return sums;
}

} // namespace heart_em
