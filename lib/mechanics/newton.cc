#include "mechanics/newton.h"

#include "base/units.h"
#include "linear_algebra/vectors.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

constexpr int most_factorisations =
    12; // in one solve that keeps them; beyond, a smaller step is the better remedy
constexpr int longest_history = 40;
constexpr int stall_window = 6; // iterations within which the step must halve
constexpr int most_probes = 6;  // failed line searches that may teach the acceleration a way down
/// A stiffened tangent understates the error, so its steps must become this much smaller.
constexpr double caution_when_stiffened = 1e-3;

/// The mean round each point of the gradient of the map from the mesh to the stress-free shape.
std::vector<Mat3> inverse_deformations(const Solid &solid) {
  const Mesh &mesh = solid.part().mesh;
  struct Sum {
    Mat3 gradient;
    double volume = 0;
  };
  std::vector<Sum> sums(mesh.n_points());
  for (Index c = 0; c < mesh.cells.size(); ++c)
    for (const ShapePoint &shape : solid.quadrature()) {
      const Mat3 tangents = tangents_at(shape, mesh.points, mesh.cells[c]);
      const double volume = shape.weight * determinant(tangents);
      const Mat3 gradient =
          transpose(inverse(tangents) * tangents_at(shape, solid.reference(), mesh.cells[c]));
      for (const Index point : mesh.cells[c]) {
        sums[point].gradient += volume * gradient;
        sums[point].volume += volume;
      }
    }
  constexpr int width = sizeof(Sum) / sizeof(double);
  const std::span values(reinterpret_cast<double *>(sums.data()), width * sums.size());
  const GhostExchange exchange = solid.part().exchange(width);
  exchange.accumulate(values);
  exchange.update(values);
  std::vector<Mat3> means(sums.size());
  std::ranges::transform(sums, means.begin(), [](const Sum &sum) { return 1 / sum.volume * sum.gradient; });
  return means;
}

} // namespace

std::string Failure::text() const {
  const Vec3 at = position / units::mm;
  return fmt::format("{} in the region {} at ({:.1f}, {:.1f}, {:.1f}) mm", cause, name(region), at[0], at[1],
                     at[2]);
}

Newton::Newton(Solid &solid)
    : solid_(solid), ranks_(solid.part().ranks), n_displacements_(3 * solid.reference().size()),
      exchange_(solid.part().exchange(3)), tangent_(solid.sparsity()),
      cholesky_(ranks_, tangent_.sparsity, solid.part().sharing),
      anderson_(ranks_, 3 * std::size_t(solid.part().n_owned)), displacement_(solid.reference().size()),
      // A fit to timings. It is no timing itself, so that a run repeats exactly.
      factorisation_cost_(1.5 * std::cbrt(ranks_.sum(solid.part().n_owned))) {}

bool Newton::move_to(const Problem &problem, const std::vector<double> &x) {
  std::copy_n(x.begin(), n_displacements_, flat(displacement_).begin());
  return problem.deform(displacement_);
}

/// Returns false if the iterate is no valid state.
bool Newton::find_step(const Problem &problem, Iterate &iterate) {
  const std::span<const double> pressures = std::span(iterate.x).subspan(n_displacements_);
  if (ranks_.any(!solid_.residual(pressures, forces_)))
    return false;
  exchange_.accumulate(flat(forces_));
  cholesky_.solve(forces_);
  if (!pull_backs_.empty()) {
    for (std::size_t point = 0; point < forces_.size(); ++point)
      forces_[point] = pull_backs_[point] * forces_[point];
    solid_.zero_fixed(forces_);
  }
  iterate.step.assign(iterate.x.size(), 0.0);
  const std::span<double> displacements = std::span(iterate.step).first(n_displacements_);
  add_scaled(displacements, -1, flat(forces_));

  if (const int n = problem.cavities.n; n > 0) {
    std::vector<double> sums(n + n * n);
    const std::span<double> volumes = std::span(sums).first(n), compliance = std::span(sums).subspan(n);
    for (int i = 0; i < n; ++i) {
      volumes[i] = -solid_.surfaces()[i].volume_change(forces_);
      for (int j = 0; j < n; ++j) {
        compliance[i * n + j] = solid_.surfaces()[i].volume_change(responses_[j]);
        volumes[i] -= compliance[i * n + j] * pressures[j];
      }
    }
    ranks_.sum(sums);
    if (!std::isfinite(dot(sums, sums)))
      return false;
    for (int i = 0; i < n; ++i)
      volumes[i] += solid_.surfaces()[i].volume();
    const std::vector<double> agreed = problem.cavities.pressures(volumes, compliance);
    for (int i = 0; i < n; ++i) {
      iterate.step[n_displacements_ + i] = agreed[i] - pressures[i];
      add_scaled(displacements, agreed[i] - pressures[i], flat(responses_[i]));
    }
  }
  const auto owned = displacements.first(3 * std::size_t(solid_.part().n_owned));
  iterate.norm = std::sqrt(ranks_.sum(dot(owned, owned)));
  return std::isfinite(iterate.norm);
}

bool Newton::factorise(const Problem &problem, const std::vector<double> &x, Tangent kind) {
  if (!move_to(problem, x))
    return false;
  solid_.tangent(std::span(x).subspan(n_displacements_), tangent_, kind);
  is_worn_ = true;
  is_stiffened_ = false;
  // Far from a solution the tangent may be indefinite. A stiffer one still leads to the same solution.
  for (double shift = 1e-6; ++counts_.factorisations, !cholesky_.factor(tangent_); shift *= 20) {
    if (kind == Tangent::held)
      return factorise(problem, x, Tangent::exact);
    is_stiffened_ = true;
    if (shift > 0.5)
      return false;
    for (Index point = 0; point < tangent_.sparsity.n_points(); ++point) {
      Mat3 &diagonal = tangent_.blocks[tangent_.sparsity.starts[point]];
      diagonal += shift * std::abs(trace(diagonal)) / 3 * Mat3::identity();
    }
  }
  pull_backs_ = kind == Tangent::inverse ? inverse_deformations(solid_) : std::vector<Mat3>();
  responses_.resize(problem.cavities.n);
  response_sizes_.resize(problem.cavities.n);
  for (int i = 0; i < problem.cavities.n; ++i) {
    responses_[i].assign(displacement_.size(), {});
    solid_.surfaces()[i].add_load(-1, responses_[i]);
    solid_.zero_fixed(responses_[i]);
    cholesky_.solve(responses_[i]);
    response_sizes_[i] = largest_magnitude(flat(responses_[i]));
  }
  anderson_.forget();
  is_worn_ = false;
  iterations_on_factorisation_ = solves_on_factorisation_ = 0;
  factorised_at_ = x;
  return true;
}

void Newton::archive(StateArchive &archive, const Problem &problem, std::size_t n_pressures) {
  factorised_at_.resize(n_displacements_ + n_pressures);
  std::vector<Vec3> displacement(displacement_.size());
  std::copy_n(factorised_at_.begin(), n_displacements_, flat(displacement).begin());
  solid_.part().archive_points(archive, "newton/displacement", displacement);
  std::ranges::copy(flat(displacement), factorised_at_.begin());
  archive.common("newton/pressures", std::span(factorised_at_).subspan(n_displacements_));
  archive.number("newton/is_worn", is_worn_);
  if (archive.is_loading() && !is_worn_)
    is_worn_ = !factorise(problem, factorised_at_, Tangent::exact);
  archive.number("newton/iterations_on_factorisation", iterations_on_factorisation_);
  archive.number("newton/solves_on_factorisation", solves_on_factorisation_);
  archive.number("newton/iterations", counts_.iterations);
  archive.number("newton/factorisations", counts_.factorisations);
}

/// Leaves its last trial in `next`.
Newton::Trial Newton::search_line(const Problem &problem, const Iterate &now,
                                  const std::vector<double> &direction, bool is_fresh, bool is_bold,
                                  Iterate &next) {
  // An old factorisation may overshoot at first, and the acceleration learns from that.
  const double allowed_growth = is_fresh ? 1 : 2;
  Trial trial = Trial::invalid;
  double share = 1;
  for (int attempts = is_fresh ? 5 : 2; attempts > 0; --attempts, share *= 0.4) {
    next.x = now.x;
    add_scaled(next.x, share, direction);
    ++counts_.iterations;
    ++iterations_on_factorisation_;
    trial = move_to(problem, next.x) && find_step(problem, next) ? Trial::worse : Trial::invalid;
    if (trial == Trial::worse && next.norm < allowed_growth * now.norm)
      return share > 0.1 ? Trial::good : Trial::poor;
    if (trial == Trial::worse && is_bold)
      return Trial::poor;
  }
  return trial;
}

/// How far a step moves any point, or its change of a pressure alone would.
double Newton::reach(const std::vector<double> &step) const {
  double largest = largest_magnitude(std::span(step).first(n_displacements_));
  for (std::size_t i = 0; i < response_sizes_.size(); ++i)
    largest = std::max(largest, std::abs(step[n_displacements_ + i]) * response_sizes_[i]);
  return ranks_.max(largest);
}

/// A factorisation is worn once a solve costs more than the mean of all that it served, its own cost
/// included.
void Newton::weigh_factorisation(long iterations) {
  ++solves_on_factorisation_;
  is_worn_ = is_stiffened_ || static_cast<double>((iterations - 1) * solves_on_factorisation_) >
                                  factorisation_cost_ + static_cast<double>(iterations_on_factorisation_);
}

std::optional<Failure> Newton::solve(const Problem &problem, std::vector<Vec3> &displacement,
                                     std::vector<double> &pressures) {
  Iterate now;
  now.x.assign(flat(displacement).begin(), flat(displacement).end());
  now.x.insert(now.x.end(), pressures.begin(), pressures.end());
  now.step.assign(now.x.size(), 0.0);
  if (auto failed = iterate(problem, now))
    return failed;
  add_scaled(now.x, 1, now.step);
  if (!move_to(problem, now.x))
    return failure("a cell inverts", now.step);
  displacement = displacement_;
  std::copy(now.x.begin() + static_cast<std::ptrdiff_t>(n_displacements_), now.x.end(), pressures.begin());
  return std::nullopt;
}

/// Moves `now` until its step is below the tolerance.
std::optional<Failure> Newton::iterate(const Problem &problem, Iterate &now) {
  const NewtonSettings &settings = solid_.settings().solver;
  anderson_.forget();
  bool needs_factorisation =
      is_worn_ || !settings.keep_factorisation || std::ssize(responses_) != problem.cavities.n;
  if (!move_to(problem, now.x) || (!needs_factorisation && !find_step(problem, now)))
    return failure("a cell inverts or its stress is not finite", now.step);

  Iterate next;
  std::vector<double> norms; // of the iterates that were left since the last factorisation
  double least_fresh_norm = HUGE_VAL;
  Tangent kind = problem.tangent;
  for (int iteration = 0, factorisations = 0, probes = 0; iteration < settings.max_iterations; ++iteration) {
    if (needs_factorisation) {
      if (settings.keep_factorisation && ++factorisations > most_factorisations)
        break;
      if (!factorise(problem, now.x, kind) || !find_step(problem, now))
        return failure("a cell inverts or the wall has no stable state", now.step);
      if (kind == Tangent::held && !is_stiffened_ && now.norm > 3 * least_fresh_norm)
        break;
      least_fresh_norm = std::min(least_fresh_norm, now.norm);
      norms.clear();
    }
    std::vector<double> direction = now.step;
    anderson_.improve(direction);
    const double tolerance = problem.tolerance * (is_stiffened_ ? caution_when_stiffened : 1);
    if (reach(now.step) < tolerance && reach(direction) < tolerance) {
      weigh_factorisation(std::ssize(norms));
      return std::nullopt;
    }

    const bool is_fresh = needs_factorisation || probes > 0;
    const bool is_bold = needs_factorisation && kind == Tangent::held && !is_stiffened_;
    const Trial trial = search_line(problem, now, direction, is_fresh, is_bold, next);
    if (trial != Trial::invalid)
      anderson_.learn(now.x, now.step, next.x, next.step);
    if (trial >= Trial::poor) {
      norms.push_back(now.norm);
      std::swap(now, next);
      probes = 0;
    } else if (is_fresh && (trial == Trial::invalid || ++probes > most_probes)) {
      return failure("no step along Newton's direction helps", now.step);
    }
    // A new tangent that is inexact anyway is worth less than the history.
    const std::size_t window = kind == Tangent::inverse || is_stiffened_ ? longest_history : stall_window;
    const bool stalls = norms.size() >= window && now.norm > norms[norms.size() - window] / 2;
    if (problem.tangent == Tangent::held)
      kind = trial == Trial::poor ? Tangent::held : Tangent::exact;
    needs_factorisation = probes == 0 && (!settings.keep_factorisation || trial != Trial::good || stalls ||
                                          norms.size() >= longest_history);
  }
  return failure("Newton's method does not converge", now.step);
}

bool Newton::is_stable(std::span<const double> pressures) {
  solid_.tangent(pressures, tangent_);
  discard_factorisation();
  ++counts_.factorisations;
  return cholesky_.factor(tangent_);
}

Failure Newton::failure(std::string cause, std::span<const double> step) const {
  struct Suspect {
    double blame = -1;
    Region region{};
    Vec3 position;
  } worst;
  const Subdomain &part = solid_.part();
  const std::vector<CellMeans> states = solid_.cell_means();
  for (Index c = 0; c < part.mesh.cells.size(); ++c) {
    const double motion = largest_magnitude(step.subspan(3 * std::size_t(part.mesh.cells[c][0]), 3));
    const double blame = states[c].J < 0.1 ? 2 - states[c].J : std::min(1.0, motion);
    if (blame > worst.blame)
      worst = {blame, part.regions[c], centroid(part.mesh.points, part.mesh.cells[c])};
  }
  for (const Suspect &suspect : ranks_.all_gather(worst))
    if (suspect.blame >= worst.blame)
      worst = suspect;
  return {std::move(cause), worst.region, worst.position};
}

} // namespace heart_em
