#include "electrophysiology/diffusion.h"

#include "parallel/ghost_exchange.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace heart_em {
namespace {

constexpr int most_iterations = 2000;

class PlainDiffusion : public Diffusion {
public:
  PlainDiffusion(const Communicator &ranks, const MeshPiece &piece, const Conduction &conduction, double step,
                 double tolerance)
      : ranks_(ranks), n_(piece.n_owned), tolerance_(tolerance), matrices_(piece, conduction, step),
        ghosts_(ranks, n_, piece.ghosts()), diagonal_(n_), row_size_(n_), increment_(n_), residual_(n_),
        product_(n_), direction_(piece.mesh.n_points()) {
    copy_values();
  }

  void set_metrics(std::span<const StrainMetric> metrics) override {
    matrices_.update(metrics);
    copy_values();
  }

  void set_stride(int stride) override {
    stride_ = stride;
    copy_values();
  }

  bool advance(std::span<float> potential) override {
    start(potential);
    double rho = 1;
    for (int iteration = 0;; ++iteration) {
      const double worst = worst_residual();
      if (worst <= tolerance_)
        break;
      if (iteration == most_iterations || std::isinf(worst))
        return false;
      rho = iterate(rho);
    }
    for (Index i = 0; i < n_; ++i)
      potential[i] = static_cast<float>(potential[i] + increment_[i]);
    return true;
  }

  double residual(Index point) const override { return residual_[point] / row_size_[point]; }

private:
  void copy_values() {
    stiffness_.clear();
    system_.clear();
    for (Index i = 0; i < n_; ++i) {
      diagonal_[i] = matrices_.mass_diagonal()[i];
      row_size_[i] = 0;
      for (const Index link : matrices_.links(i)) {
        const double stiffness = double(stride_) * matrices_.couplings()[link].stiffness;
        const double mass = matrices_.couplings()[link].mass;
        stiffness_.push_back(stiffness);
        system_.push_back(mass + 0.5 * stiffness);
        diagonal_[i] -= 0.5 * stiffness;
        row_size_[i] += std::abs(system_.back());
      }
      row_size_[i] += diagonal_[i];
    }
  }

  void start(std::span<const float> potential) {
    std::vector<double> &v = direction_;
    std::ranges::copy(potential, v.begin());
    ghosts_.update(std::span(v));
    const double *entry = stiffness_.data();
    for (Index i = 0; i < n_; ++i) {
      double sum = 0;
      for (const Index j : matrices_.columns(i))
        sum += *entry++ * (v[i] - v[j]);
      residual_[i] = sum;
    }
    std::ranges::fill(increment_, 0);
    std::ranges::fill(direction_, 0);
  }

  double worst_residual() const {
    double worst = 0;
    for (Index i = 0; i < n_; ++i)
      worst = std::isnan(residual_[i]) ? std::numeric_limits<double>::infinity()
                                       : std::max(worst, std::abs(residual(i)));
    return ranks_.max(worst);
  }

  /// Takes and returns the residual's product with its preconditioned self.
  double iterate(double last_rho) {
    double rho = 0;
    for (Index i = 0; i < n_; ++i)
      rho += residual_[i] * residual_[i] / diagonal_[i];
    rho = ranks_.sum(rho);
    for (Index i = 0; i < n_; ++i)
      direction_[i] = residual_[i] / diagonal_[i] + rho / last_rho * direction_[i];
    ghosts_.update(std::span(direction_));
    const double *entry = system_.data();
    for (Index i = 0; i < n_; ++i) {
      double sum = diagonal_[i] * direction_[i];
      for (const Index j : matrices_.columns(i))
        sum += *entry++ * direction_[j];
      product_[i] = sum;
    }
    const double length =
        rho / ranks_.sum(std::inner_product(product_.begin(), product_.end(), direction_.begin(), 0.0));
    for (Index i = 0; i < n_; ++i) {
      increment_[i] += length * direction_[i];
      residual_[i] -= length * product_[i];
    }
    return rho;
  }

  Communicator ranks_;
  Index n_;
  double tolerance_;
  int stride_ = 1;
  DiffusionMatrices matrices_;
  GhostExchange ghosts_;
  std::vector<double> stiffness_, system_; ///< Off the diagonal, row by row.
  std::vector<double> diagonal_, row_size_;
  std::vector<double> increment_, residual_, product_, direction_;
};

} // namespace

std::unique_ptr<Diffusion> plain_diffusion(const Communicator &ranks, const MeshPiece &piece,
                                           const Conduction &conduction, double step, double tolerance) {
  return std::make_unique<PlainDiffusion>(ranks, piece, conduction, step, tolerance);
}

} // namespace heart_em
