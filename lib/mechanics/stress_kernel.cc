#include "mechanics/stress_kernel.h"

#include "base/dual.h"
#include "base/simd.h"

#include <array>

namespace heart_em {
namespace {

using Pack = simd::Pack<double>;
constexpr int lanes = Pack::lanes;
constexpr int most_points = 27;

using Lane [[gnu::may_alias]] = double;

void set_lane(Pack &pack, int i, double value) {
  reinterpret_cast<Lane *>(&pack)[i] = value;
}
double lane(const Pack &pack, int i) {
  return reinterpret_cast<const Lane *>(&pack)[i];
}
Vec3 lane(const Vector<Pack> &v, int i) {
  return {lane(v[0], i), lane(v[1], i), lane(v[2], i)};
}
Mat3 lane(const Matrix<Pack> &m, int i) {
  return {{lane(m[0], i), lane(m[1], i), lane(m[2], i)}};
}

/// A register's worth of cells. Spare lanes repeat the last cell, and their results are dropped.
struct Batch {
  const Material *material;
  Index first_cell;
  int n_cells;

  Index cell(int i) const { return first_cell + std::min(i, n_cells - 1); }
};

/// The derivatives of the stress by the nine entries of F.
template <typename Law>
[[gnu::noinline, gnu::flatten]] void differentiate(const Material &material, const Law &law,
                                                   const Matrix<Pack> &F, const PointLoads<Pack> &loads,
                                                   Matrix<Pack> (&slopes)[3][3]) {
  using Number = Dual<Pack>;
  PointLoads<Number> constant{{loads.tension, 0.0},
                              {loads.stiffness, 0.0},
                              {loads.cross_tension, 0.0},
                              {loads.mean_stress, 0.0},
                              loads.rate_factor};
  Matrix<Number> varied;
  for (int i = 0; i < 9; ++i) {
    constant.rate_history[i / 3][i % 3].value = loads.rate_history[i / 3][i % 3];
    varied[i / 3][i % 3].value = F[i / 3][i % 3];
  }
#pragma GCC unroll 1
  for (int k = 0; k < 9; ++k) {
    varied[k / 3][k % 3].slope = 1.0;
    const Matrix<Number> P = material.stress(law, varied, constant);
    varied[k / 3][k % 3].slope = 0.0;
    for (int i = 0; i < 9; ++i)
      slopes[k / 3][k % 3][i / 3][i % 3] = P[i / 3][i % 3].slope;
  }
}

/// Projects both sides of the derivatives onto the changes of F that strain without turning.
void drop_rotation(const Matrix<Pack> &F, Matrix<Pack> (&slopes)[3][3]) {
  const Matrix<Pack> inverse_transposed = transpose(inverse(F));
  for (int side = 0; side < 2; ++side) {
    for (auto &row : slopes)
      for (Matrix<Pack> &slope : row)
        slope = 0.5 * (slope + F * transpose(slope) * inverse_transposed);
    for (int k = 0; k < 9; ++k)
      for (int i = 0; i < k; ++i)
        std::swap(slopes[k / 3][k % 3][i / 3][i % 3], slopes[i / 3][i % 3][k / 3][k % 3]);
  }
}

} // namespace

struct StressKernel::Batches {
  int n_points, n_q;
  std::vector<Batch> list;
  std::vector<Index> offsets; ///< Of the points' coordinates, by [batch][point][lane].
  std::vector<Vector<Pack>> gradients;
  std::vector<Pack> weights, tension, stiffness, cross_tension, mean_stress;
  std::vector<Matrix<Pack>> rate_history; ///< Empty without viscosity.
  double rate_factor = 0;
  std::vector<Pack> held_hydrostatic;

  /// One batch of deformed cells. N and Q are the numbers of points and quadrature points if they are known
  /// when compiling, which is the fast path of linear tetrahedra, and otherwise 0.
  template <int N, int Q>
  struct View {
    const Batches &all;
    std::size_t b;
    const Batch &batch = all.list[b];
    union { // not initialised, for speed
      Vector<Pack> x[N ? N : most_points];
    };

    View(const Batches &all, std::size_t b, Positions positions) : all(all), b(b) {
      for (int a = 0; a < n(); ++a)
        for (int i = 0; i < 3; ++i)
          x[a][i] = Pack::gather(&positions[0][i], offsets(a));
    }
    int n() const { return N ? N : all.n_points; }
    int n_q() const { return Q ? Q : all.n_q; }
    std::size_t at(int q) const { return b * n_q() + q; }
    std::size_t in_cell_order(int i, int q) const { return std::size_t(batch.first_cell + i) * n_q() + q; }
    const Index *offsets(int a) const { return &all.offsets[(b * n() + a) * lanes]; }
    const Vector<Pack> &gradient(int q, int a) const { return all.gradients[at(q) * n() + a]; }

    /// The gradients sum to zero, so that differences of positions serve.
    Matrix<Pack> deformation(int q) const {
      Matrix<Pack> F = outer(x[1] - x[0], gradient(q, 1));
      for (int a = 2; a < n(); ++a)
        F += outer(x[a] - x[0], gradient(q, a));
      return F;
    }
    PointLoads<Pack> loads(int q) const {
      PointLoads<Pack> result{all.tension[at(q)], all.stiffness[at(q)], all.cross_tension[at(q)],
                              all.mean_stress[b], all.rate_factor};
      if (batch.material->viscosity > 0)
        result.rate_history = all.rate_history[at(q)];
      return result;
    }
    Pack hydrostatic(const Matrix<Pack> &F) const {
      return std::visit(
          [&](const auto &law) {
            return batch.material->hydrostatic(law, determinant(F), all.mean_stress[b]);
          },
          batch.material->law);
    }
    Matrix<Pack> stress(const Matrix<Pack> &F, int q) const {
      return std::visit([&](const auto &law) { return batch.material->stress(law, F, loads(q)); },
                        batch.material->law);
    }
  };

  template <typename Work>
  void for_each(Positions x, const Work &work) const {
    for (std::size_t b = 0; b < list.size(); ++b)
      work(View<0, 0>(*this, b, x));
  }

  /// The same for the loops of every iteration.
  template <typename Work>
  [[gnu::flatten]] void for_each_fast(Positions x, const Work &work) const {
    if (n_points != 4 || n_q != 1)
      return for_each(x, work);
    for (std::size_t b = 0; b < list.size(); ++b)
      work(View<4, 1>(*this, b, x));
  }

  /// Deals out `per_cell` values of each cell to the lanes.
  void interleave(std::span<const double> values, int per_cell, std::vector<Pack> &packs) const {
    for (std::size_t b = 0; b < list.size(); ++b)
      for (int k = 0; k < per_cell; ++k)
        for (int i = 0; i < lanes; ++i)
          set_lane(packs[b * per_cell + k], i, values[std::size_t(list[b].cell(i)) * per_cell + k]);
  }
};

StressKernel::StressKernel(const Connectivity &cells, std::span<const Material *const> materials,
                           int n_quadrature_points)
    : batches_(std::make_unique<Batches>()) {
  Batches &all = *batches_;
  all.n_points = cells.width;
  all.n_q = n_quadrature_points;
  bool is_viscous = false;
  for (Index c = 0; c < cells.size(); ++c) {
    if (all.list.empty() || all.list.back().material != materials[c] || all.list.back().n_cells == lanes)
      all.list.push_back({materials[c], c, 0});
    ++all.list.back().n_cells;
    is_viscous = is_viscous || materials[c]->viscosity > 0;
  }
  for (const Batch &batch : all.list)
    for (int a = 0; a < cells.width; ++a)
      for (int i = 0; i < lanes; ++i)
        all.offsets.push_back(3 * cells[batch.cell(i)][a]);
  const std::size_t n = all.list.size() * all.n_q;
  for (auto *values : {&all.weights, &all.tension, &all.stiffness, &all.cross_tension})
    values->assign(n, 0.0);
  all.mean_stress.assign(all.list.size(), 0.0);
  all.gradients.resize(n * all.n_points);
  all.rate_history.resize(is_viscous ? n : 0);
}

StressKernel::~StressKernel() = default;

void StressKernel::set_geometry(std::span<const double> weights, std::span<const Vec3> gradients) {
  Batches &all = *batches_;
  all.interleave(weights, all.n_q, all.weights);
  const std::size_t per_cell = all.n_q * all.n_points;
  for (std::size_t b = 0; b < all.list.size(); ++b)
    for (int i = 0; i < lanes; ++i)
      for (std::size_t k = 0; k < per_cell; ++k)
        for (int j = 0; j < 3; ++j)
          set_lane(all.gradients[b * per_cell + k][j], i, gradients[all.list[b].cell(i) * per_cell + k][j]);
}

void StressKernel::set_tension(const ActiveTension &active) {
  Batches &all = *batches_;
  all.interleave(active.tension, all.n_q, all.tension);
  all.interleave(active.stiffness, all.n_q, all.stiffness);
  all.interleave(active.cross_tension, all.n_q, all.cross_tension);
}

void StressKernel::set_mean_stress(std::span<const double> of_cells) {
  batches_->interleave(of_cells, 1, batches_->mean_stress);
}

void StressKernel::set_strain_rate(const std::array<double, 3> &factors, Positions previous,
                                   Positions earlier) {
  Batches &all = *batches_;
  all.rate_factor = factors[0];
  if (all.rate_history.empty())
    return;
  std::fill(all.rate_history.begin(), all.rate_history.end(), Matrix<Pack>());
  for (const int age : {1, 2})
    if (factors[age] != 0)
      all.for_each(age == 1 ? previous : earlier, [&](const auto &view) {
        for (int q = 0; q < view.n_q(); ++q)
          all.rate_history[view.at(q)] += factors[age] * Strain<Pack>(view.deformation(q)).green();
      });
}

void StressKernel::hold_hydrostatic_stress(Positions x, double scale) {
  Batches &all = *batches_;
  all.held_hydrostatic.resize(all.weights.size());
  all.for_each(x, [&](const auto &view) {
    for (int q = 0; q < view.n_q(); ++q)
      all.held_hydrostatic[view.at(q)] = scale * view.hydrostatic(view.deformation(q));
  });
}

void StressKernel::cell_volumes(Positions x, std::span<double> volumes) const {
  batches_->for_each_fast(x, [&](const auto &view) {
    Pack sum = 0.0;
    for (int q = 0; q < view.n_q(); ++q)
      sum += view.all.weights[view.at(q)] * determinant(view.deformation(q));
    for (int i = 0; i < view.batch.n_cells; ++i)
      volumes[view.batch.first_cell + i] = lane(sum, i);
  });
}

double StressKernel::fibre_stretches(Positions x, std::span<double> stretches) const {
  Pack least_J = HUGE_VAL;
  batches_->for_each_fast(x, [&](const auto &view) {
    for (int q = 0; q < view.n_q(); ++q) {
      const Matrix<Pack> F = view.deformation(q);
      least_J = min(least_J, determinant(F));
      const Pack stretch = norm(transpose(F)[axis::fibre]);
      for (int i = 0; i < view.batch.n_cells; ++i)
        stretches[view.in_cell_order(i, q)] = lane(stretch, i);
    }
  });
  return min_of_lanes(least_J);
}

double StressKernel::add_forces(Positions x, std::span<Vec3> forces) const {
  Pack least_J = HUGE_VAL;
  double *const out = reinterpret_cast<double *>(forces.data());
  batches_->for_each_fast(x, [&](const auto &view) {
    double sums[std::extent_v<decltype(view.x)>][3][lanes];
    for (int q = 0; q < view.n_q(); ++q) {
      const Matrix<Pack> F = view.deformation(q);
      least_J = min(least_J, determinant(F));
      const Matrix<Pack> P = view.all.weights[view.at(q)] * view.stress(F, q);
      for (int a = 0; a < view.n(); ++a)
        for (int j = 0; j < 3; ++j)
          (dot(P[j], view.gradient(q, a)) + (q > 0 ? Pack::load(sums[a][j]) : 0.0)).store(sums[a][j]);
    }
    for (int i = 0; i < view.batch.n_cells; ++i)
      for (int a = 0; a < view.n(); ++a)
        for (int j = 0; j < 3; ++j)
          out[view.offsets(a)[i] + j] += sums[a][j][i];
  });
  return min_of_lanes(least_J);
}

void StressKernel::states(Positions x, std::span<Mat3> deformations, std::span<Mat3> stresses) const {
  batches_->for_each(x, [&](const auto &view) {
    for (int q = 0; q < view.n_q(); ++q) {
      const Matrix<Pack> F = view.deformation(q);
      const Matrix<Pack> P = view.stress(F, q);
      for (int i = 0; i < view.batch.n_cells; ++i) {
        deformations[view.in_cell_order(i, q)] = lane(F, i);
        stresses[view.in_cell_order(i, q)] = lane(P, i);
      }
    }
  });
}

void StressKernel::stiffness(Positions x, Tangent kind, const TakeStiffness &take) const {
  const int n = batches_->n_points;
  std::vector<Matrix<Pack>> blocks(n * (n + 1) / 2);
  std::vector<Vector<Pack>> volume_slopes(n);
  std::vector<Mat3> cell_blocks(blocks.size());
  std::vector<Vec3> cell_slopes(n);
  batches_->for_each(x, [&](const auto &view) {
    std::fill(blocks.begin(), blocks.end(), Matrix<Pack>());
    std::fill(volume_slopes.begin(), volume_slopes.end(), Vector<Pack>());
    for (int q = 0; q < view.n_q(); ++q) {
      const Material &material = *view.batch.material;
      const Matrix<Pack> F = view.deformation(q);
      PointLoads<Pack> loads = view.loads(q);
      if (kind != Tangent::exact)
        loads.mean_stress +=
            (kind == Tangent::held ? view.all.held_hydrostatic[view.at(q)] : 0.0) - view.hydrostatic(F);
      Matrix<Pack> slopes[3][3];
      std::visit([&](const auto &law) { differentiate(material, law, F, loads, slopes); }, material.law);
      if (kind == Tangent::inverse)
        drop_rotation(F, slopes);
      Matrix<Pack> *block = blocks.data();
      for (int a = 0; a < n; ++a) {
        const Vector<Pack> g = view.all.weights[view.at(q)] * view.gradient(q, a);
        volume_slopes[a] += cofactor(F) * g;
        Matrix<Pack> by_position[3]; // the change of P as point a moves along each axis
        for (int i = 0; i < 3; ++i)
          by_position[i] = g[0] * slopes[i][0] + g[1] * slopes[i][1] + g[2] * slopes[i][2];
        for (int b = 0; b <= a; ++b, ++block)
          for (int i = 0; i < 3; ++i)
            (*block)[i] += by_position[i] * view.gradient(q, b);
      }
    }
    for (int i = 0; i < view.batch.n_cells; ++i) {
      std::transform(blocks.begin(), blocks.end(), cell_blocks.begin(),
                     [i](const auto &m) { return lane(m, i); });
      std::transform(volume_slopes.begin(), volume_slopes.end(), cell_slopes.begin(),
                     [i](const auto &v) { return lane(v, i); });
      take(view.batch.first_cell + i, cell_blocks, cell_slopes);
    }
  });
}

} // namespace heart_em
