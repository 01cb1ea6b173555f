#include "electrophysiology/diffusion.h"

#include "electrophysiology/sliced_matrix.h"
#include "mesh/element.h"
#include "parallel/ghost_exchange.h"

#include <algorithm>
#include <utility>

namespace heart_em {
namespace {

constexpr int height = SlicedMatrix::height;
constexpr int most_rounds = 200;

/// Roughly the least eigenvalue of an element's scaled mass matrix. A wrong value only costs iterations.
double least_eigenvalue(const Element &element) {
  return element.is_simplex && element.degree == 1 ? 0.2 : 0.05;
}

/// Solves in rounds. Each takes the slices whose residual is too large, and applies a Chebyshev polynomial to
/// their own equations with the other unknowns held. As the eigenvalues of any such block lie in (0, 1], each
/// round lowers the energy of the error. The ranks agree on going on once per round.
class FastDiffusion : public Diffusion {
public:
  FastDiffusion(const Communicator &ranks, const MeshPiece &piece, const Conduction &conduction, double step,
                double tolerance)
      : ranks_(ranks), n_owned_(piece.n_owned), n_points_(piece.mesh.n_points()),
        tolerance_(static_cast<float>(tolerance)),
        least_eigenvalue_(least_eigenvalue(Element::of_cells(piece.mesh))),
        matrices_(piece, conduction, step), matrix_(matrices_), single_(ranks, n_owned_, piece.ghosts()),
        paired_(ranks, n_owned_, piece.ghosts(), 2), trial_(n_points_ + height), increment_(n_owned_),
        last_increment_(n_owned_), residual_(n_owned_ + height), correction_(n_points_ + height),
        spare_(n_points_ + height), largest_(matrix_.n_slices()), is_touched_(matrix_.n_slices()) {
    find_readers();
  }

  void set_metrics(std::span<const StrainMetric> metrics) override {
    matrices_.update(metrics);
    matrix_.update(matrices_, stride_);
  }

  void set_stride(int stride) override {
    const float ratio = static_cast<float>(stride) / static_cast<float>(std::exchange(stride_, stride));
    matrix_.update(matrices_, stride_);
    for (Index i = 0; i < n_owned_; ++i)
      last_increment_[i] = increment_[i] *= ratio;
  }

  bool advance(std::span<float> potential) override {
    guess(potential);
    matrix_.residual(trial_.data(), residual_.data(), largest_.data());
    if (!converge())
      return false;
    // The residual that is left gives one more Jacobi step for nothing, and that one conserves charge.
    for (Index i = 0; i < n_owned_; ++i) {
      const float increment = increment_[i] + residual_[i];
      increment_[i] = std::abs(increment) < 1e-12F ? 0 : increment; // denormal numbers are slow
      potential[i] += increment_[i];
    }
    return true;
  }

  double residual(Index point) const override { return residual_[point]; }
  Memory memory(Index point) const override { return {increment_[point], last_increment_[point]}; }
  void set_memory(Index point, const Memory &memory) override {
    increment_[point] = memory.increment;
    last_increment_[point] = memory.earlier_increment;
  }

private:
  /// The slices, and then runs of as many ghosts.
  Index block_of(Index point) const {
    return point < n_owned_ ? point / height : matrix_.n_slices() + (point - n_owned_) / height;
  }

  void find_readers() {
    readers_.resize(block_of(n_points_) + 1);
    const auto add = [&](Index point, Index slice) {
      if (auto &list = readers_[block_of(point)]; list.empty() || list.back() != slice)
        list.push_back(slice);
    };
    for (Index row = 0; row < n_owned_; ++row) {
      add(row, row / height);
      for (const Index column : matrices_.columns(row))
        add(column, row / height);
    }
  }

  void guess(std::span<const float> potential) {
    // A trend within the solver's own noise is not continued: that would amplify it and keep tissue at rest
    // busy.
    const float noise = 2 * tolerance_;
    for (Index i = 0; i < n_owned_; ++i) {
      const float trend = increment_[i] - last_increment_[i];
      last_increment_[i] = increment_[i];
      increment_[i] += trend - std::min(std::max(trend, -noise), noise);
    }
    for (Index i = 0; i < n_owned_; ++i)
      trial_[i] = {potential[i], increment_[i]};
    paired_.update(std::span(&trial_[0].potential, 2 * std::size_t(n_points_)));
  }

  double worst_residual() const {
    float worst = 0;
    for (const float size : largest_)
      worst = std::max(worst, size);
    return ranks_.max(worst);
  }

  bool converge() {
    double least = least_eigenvalue_;
    double worst = worst_residual();
    for (int round = 0; worst > tolerance_; ++round) {
      if (round == most_rounds || std::isinf(worst))
        return false;
      choose_slices();
      solve_chosen(least, degree(least, worst));
      apply_correction();
      const double before = std::exchange(worst, worst_residual());
      // Slow progress shows smaller eigenvalues: those of poor cells, or of a long step.
      if (round > 0 && worst > 0.5 * before)
        least = std::max(least / 2, 1e-5);
    }
    return true;
  }

  /// Enough to meet the tolerance, but a round stops at a factor of about 25, so that the next is smaller.
  int degree(double least, double worst) const {
    const double gain_per_degree = std::acosh((1 + least) / (1 - least));
    return static_cast<int>(std::ceil(std::acosh(std::min(2 * worst / tolerance_, 20.0)) / gain_per_degree));
  }

  /// With a margin, since a correction also moves the residuals next to it.
  void choose_slices() {
    chosen_.clear();
    for (Index slice = 0; slice < matrix_.n_slices(); ++slice)
      if (largest_[slice] > 0.5F * tolerance_)
        chosen_.push_back(slice);
  }

  void for_chosen_points(const auto &work) const {
    for (const Index slice : chosen_)
      for (Index i = slice * height, end = std::min(i + height, n_owned_); i < end; ++i)
        work(i);
  }

  void solve_chosen(double least, int degree) {
    const double centre = (1 + least) / 2;
    const double spread = (1 - least) / (1 + least);
    for_chosen_points([&, gain = float(1 / centre)](Index i) { correction_[i] = gain * residual_[i]; });
    single_.update(std::span(correction_).first(n_points_));
    double weight = 2;
    for (int k = 1; k < degree; ++k) {
      weight = 1 / (1 - spread * spread * weight / 4);
      matrix_.relax(chosen_, correction_.data(), residual_.data(), float(weight - 1), float(weight / centre),
                    spare_.data());
      std::swap(correction_, spare_);
      std::fill_n(&correction_[n_owned_], height, 0.0F); // what the rows that fill the last slice wrote
      single_.update(std::span(correction_).first(n_points_));
    }
  }

  void apply_correction() {
    const auto touch_readers = [&](Index block) {
      for (const Index slice : readers_[block])
        is_touched_[slice] = 1;
    };
    for (const Index slice : chosen_)
      touch_readers(slice);
    for (Index first = n_owned_; first < n_points_; first += height)
      if (std::any_of(&correction_[first], &correction_[first] + height, [](float c) { return c != 0; }))
        touch_readers(block_of(first));
    touched_.clear();
    for (Index slice = 0; slice < matrix_.n_slices(); ++slice)
      if (std::exchange(is_touched_[slice], 0))
        touched_.push_back(slice);

    matrix_.subtract(touched_, correction_.data(), residual_.data(), largest_.data());
    for_chosen_points([&](Index i) {
      increment_[i] += correction_[i];
      correction_[i] = spare_[i] = 0;
    });
  }

  Communicator ranks_;
  Index n_owned_, n_points_;
  float tolerance_;
  double least_eigenvalue_;
  int stride_ = 1;
  DiffusionMatrices matrices_;
  SlicedMatrix matrix_;
  GhostExchange single_, paired_;
  std::vector<std::vector<Index>> readers_; ///< The slices with a column in each block.

  std::vector<SlicedMatrix::Trial> trial_;
  std::vector<float> increment_, last_increment_, residual_;
  std::vector<float> correction_, spare_; ///< Zero at the owned points between rounds.
  std::vector<float> largest_;            ///< Residual of each slice.
  std::vector<Index> chosen_, touched_;
  std::vector<char> is_touched_;
};

} // namespace

std::unique_ptr<Diffusion> fast_diffusion(const Communicator &ranks, const MeshPiece &piece,
                                          const Conduction &conduction, double step, double tolerance) {
  return std::make_unique<FastDiffusion>(ranks, piece, conduction, step, tolerance);
}

} // namespace heart_em
