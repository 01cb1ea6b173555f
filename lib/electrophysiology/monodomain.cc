#include "electrophysiology/monodomain.h"

#include "base/error.h"

#include <algorithm>
#include <fmt/format.h>
#include <limits>
#include <utility>

namespace heart_em {
namespace {

constexpr float not_yet = std::numeric_limits<float>::quiet_NaN();
constexpr double infinity = std::numeric_limits<double>::infinity();
/// A stimulus has done its job if a wave passed its witnesses within this time of the pulse.
constexpr double capture_window = 30 * units::ms;
/// A domain is quiet once no potential has moved faster than this [mV/ms] for so long. The wait lets the
/// release of calcium pass, which follows an upstroke.
constexpr double quiet_rate = 5, quiet_after = 20 * units::ms;

int longest_stride(const ElectrophysiologySettings &settings) {
  const double stable = CellModel::longest_quiet_step_ms * units::ms / settings.step * (1 + 1e-9);
  return settings.method == MonodomainMethod::plain
             ? 1
             : static_cast<int>(std::clamp<double>(stable, 1, settings.quiet_stride));
}

} // namespace

Monodomain::Monodomain(const Communicator &ranks, DomainSetup setup,
                       const ElectrophysiologySettings &settings, double period)
    : ranks_(ranks), setup_(std::move(setup)), clock_{settings.step, period},
      longest_stride_(longest_stride(settings)),
      threshold_(static_cast<float>(settings.activation_threshold)),
      n_points_(static_cast<Index>(ranks.sum(setup_.piece.n_owned))),
      metric_ghosts_(ranks, setup_.piece.n_owned, setup_.piece.ghosts(), StrainMetric::width),
      quiet_since_(-clock_.steps(quiet_after)), activation_(setup_.piece.n_owned, not_yet),
      last_upstroke_(setup_.piece.n_owned, -infinity), metrics_(setup_.piece.mesh.n_points()),
      current_(setup_.piece.n_owned), has_failed_(setup_.stimuli.size()) {
  const bool is_fast = settings.method == MonodomainMethod::fast;
  setup_.conduction.mass_lumping = settings.mass_lumping;
  diffusion_ = (is_fast ? fast_diffusion : plain_diffusion)(ranks, setup_.piece, setup_.conduction,
                                                            settings.step, settings.tolerance);
  setup_.conduction = {};
  for (std::size_t k = 0; k < setup_.kinds.size(); ++k) {
    const MyocyteKind &kind = setup_.kinds[k];
    runs_.push_back({static_cast<Index>(potential_.size()),
                     CellModel(kind.model, kind.constants)
                         .make_population(setup_.kind_sizes[k], kind.initial_state, settings.step / units::ms,
                                          is_fast ? CellKernel::fast : CellKernel::plain)});
    potential_.insert(potential_.end(), setup_.kind_sizes[k], static_cast<float>(kind.initial_state[0]));
  }
  before_ = potential_;
}

std::string Monodomain::where(Index point) const {
  return fmt::format("at t = {:.2f} ms, in the {} at {}", time() / units::ms, name(),
                     place_text(piece().mesh.points[point]));
}

void Monodomain::set_deformation(std::span<const Mat3> F) {
  if (F.size() != potential_.size())
    throw std::logic_error("F is not given at the owned points");
  ranks_.together([&] {
    for (Index i = 0; i < piece().n_owned; ++i) {
      if (const double J = determinant(F[i]); !(J > 0 && J < infinity))
        throw run_error(fmt::format("The tissue is inverted {}: J = {:.3g}. Try a finer mechanics mesh, or "
                                    "less contraction.",
                                    where(i), J));
      metrics_[i] = StrainMetric::of(F[i]);
    }
  });
  apply_metrics();
}

void Monodomain::apply_metrics() {
  metric_ghosts_.update(
      std::span(reinterpret_cast<float *>(metrics_.data()), metrics_.size() * StrainMetric::width));
  diffusion_->set_metrics(metrics_);
}

void Monodomain::calcium(std::span<double> concentration) const {
  for (const CellRun &run : runs_)
    run.cells->calcium(run.part(concentration));
}

void Monodomain::advance(int n_steps, std::vector<std::string> &warnings) {
  int group = longest_stride_;
  while (n_steps % group != 0)
    --group;
  for (int done = 0; done < n_steps; done += group) {
    set_stride(stays_quiet(group) ? group : 1);
    for (int left = group - stride_; left >= 0; left -= stride_)
      take_step(left == 0 && longest_stride_ > 1, warnings);
  }
}

bool Monodomain::stays_quiet(int n_steps) const {
  if (now_ < quiet_since_ + clock_.steps(quiet_after))
    return false;
  for (int ahead = 0; ahead < n_steps; ++ahead)
    if ((ahead > 0 && clock_.into_beat(now_ + ahead) == 0) ||
        std::ranges::any_of(setup_.stimuli, [&](const auto &stimulus) { return is_on(stimulus, ahead); }))
      return false;
  return true;
}

void Monodomain::set_stride(int stride) {
  if (std::exchange(stride_, stride) == stride)
    return;
  diffusion_->set_stride(stride);
  for (const CellRun &run : runs_)
    run.cells->set_stride(stride);
}

void Monodomain::take_step(bool watches, std::vector<std::string> &warnings) {
  if (clock_.into_beat(now_) == 0)
    std::ranges::fill(activation_, not_yet);
  advance_cells();
  if (!diffusion_->advance(potential_))
    report_failure();
  const auto quiet_change = static_cast<float>(quiet_rate * clock_.time(stride_) / units::ms);
  if (watches && ranks_.any(moves_more_than(quiet_change, before_, potential_)))
    quiet_since_ = now_ + stride_;
  record_upstrokes();
  now_ += stride_;
  check_capture(warnings);
  if (clock_.into_beat(now_) == 0)
    finish_beat(warnings);
}

StepClock::Steps Monodomain::age(const PlacedStimulus &stimulus, StepClock::Steps ahead) const {
  const StepClock::Steps since_onset = now_ + ahead - clock_.steps(stimulus.onset);
  return stimulus.repeat && since_onset > 0 ? clock_.into_beat(since_onset) : since_onset;
}

bool Monodomain::is_on(const PlacedStimulus &stimulus, StepClock::Steps ahead) const {
  return age(stimulus, ahead) >= 0 && age(stimulus, ahead) < clock_.steps(stimulus.duration);
}

void Monodomain::advance_cells() {
  bool is_stimulated = false;
  for (const PlacedStimulus &stimulus : setup_.stimuli)
    if (is_on(stimulus, 0))
      for (const Index p : stimulus.points) {
        current_[p] += static_cast<float>(stimulus.amplitude);
        is_stimulated = true;
      }
  for (const CellRun &run : runs_)
    run.cells->advance(run.part(potential_), is_stimulated ? run.part(current_) : std::span<float>());
  if (is_stimulated)
    std::ranges::fill(current_, 0.0F);
}

void Monodomain::record_upstrokes() {
  find_upstrokes(before_, potential_, threshold_, upstrokes_);
  for (const auto [point, fraction] : upstrokes_) {
    last_upstroke_[point] = time();
    if (std::isnan(activation_[point]))
      activation_[point] =
          static_cast<float>(clock_.time(clock_.into_beat(now_)) + fraction * clock_.time(stride_));
  }
}

void Monodomain::check_capture(std::vector<std::string> &warnings) {
  for (std::size_t s = 0; s < setup_.stimuli.size(); ++s) {
    const PlacedStimulus &stimulus = setup_.stimuli[s];
    const StepClock::Steps wait = clock_.steps(stimulus.duration + capture_window);
    if (has_failed_[s] || stimulus.amplitude <= 0 || age(stimulus) < wait || age(stimulus) >= wait + stride_)
      continue;
    const double onset = clock_.time(now_ - age(stimulus));
    has_failed_[s] = !ranks_.any(std::ranges::any_of(
        stimulus.witnesses, [&](Index p) { return last_upstroke_[p] >= onset - capture_window; }));
    if (has_failed_[s])
      warnings.push_back(
          fmt::format("The stimulus {} started no wave at t = {:.2f} ms. Unless the tissue was "
                      "still refractory, raise its amplitude or size, or refine the mesh.",
                      stimulus.name, onset / units::ms));
  }
}

void Monodomain::finish_beat(std::vector<std::string> &warnings) {
  double first = infinity, last = -infinity, count = 0;
  std::vector<Vec3> silent_place;
  for (Index i = 0; i < piece().n_owned; ++i)
    if (!std::isnan(activation_[i])) {
      first = std::min<double>(first, activation_[i]);
      last = std::max<double>(last, activation_[i]);
      ++count;
    } else if (silent_place.empty()) {
      silent_place.push_back(piece().mesh.points[i]);
    }
  ActivationSpan span{ranks_.min(first), ranks_.max(last), ranks_.sum(count) / n_points_};
  if (span.activated_fraction == 0)
    span.first = span.last = not_yet;
  const bool is_news = spans_.empty() || spans_.back().activated_fraction != span.activated_fraction;
  spans_.push_back(span);
  if (span.activated_fraction == 1 || !is_news || setup_.stimuli.empty())
    return;
  const auto places = ranks_.all_gather(silent_place);
  warnings.push_back(fmt::format(
      "In beat {}, {:.0f} of the {} points of the {} did not activate, such as that at {}. Unless a block is "
      "meant, check the stimuli, raise the conduction velocities, or refine the mesh.",
      spans_.size(), (1 - span.activated_fraction) * n_points_, n_points_, name(),
      place_text(std::ranges::max(places, {}, &std::vector<Vec3>::size).front())));
}

void Monodomain::report_failure() const {
  ranks_.together([&] {
    for (Index i = 0; i < piece().n_owned; ++i)
      if (!std::isfinite(potential_[i]))
        throw run_error(fmt::format("The potential left the range of the cell model {}. Check the stimuli's "
                                    "amplitudes and the cells' constants, or shorten electrophysiology.step.",
                                    where(i)));
  });
  const auto size = [&](Index i) {
    return std::isnan(diffusion_->residual(i)) ? infinity : std::abs(diffusion_->residual(i));
  };
  double worst = 0;
  for (Index i = 0; i < piece().n_owned; ++i)
    worst = std::max(worst, size(i));
  worst = ranks_.max(worst);
  ranks_.together([&] {
    for (Index i = 0; i < piece().n_owned; ++i)
      if (size(i) == worst)
        throw run_error(
            fmt::format("The diffusion step did not converge {}, where a residual of {:.3g} mV is "
                        "left. Look for flat cells there, or shorten electrophysiology.step.",
                        where(i), worst));
  });
  throw std::logic_error("a diffusion step failed nowhere");
}

} // namespace heart_em
