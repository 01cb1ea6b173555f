#include "heart/fit.h"

#include "heart/accelerator.h"
#include "linear_algebra/least_squares.h"

#include <cmath>

namespace heart_em {
namespace {

using namespace circulation;

/// A change of a knob by a factor of e weighs as much as missing a target by this share. It picks, of the
/// many answers to few targets, that nearest to the original case.
constexpr double pull_to_original = 0.03;
/// The emulator is trusted this far from the run that it was made from.
constexpr double longest_stride = 2;
constexpr double least_relaxation = 0.3;

Fit::Knob strength_of(int chamber, bool is_3d) {
  const std::string name = std::string(chamber_names[chamber]) + " contractility";
  if (is_3d)
    return {name, 0.2, 4,
            [chamber](Case &c, double f) { c.activation->regions[chamber].model.contractility *= f; },
            chamber};
  return {name, 0.2, 4,
          [chamber](Case &c, double f) { c.circulation->chambers[chamber].active_elastance *= f; }};
}

Fit::Knob of_arteries(const char *name, int vessel, double Vessel::*member, double least, double greatest) {
  return {name, least, greatest, [=](Case &c, double f) { c.circulation->vessels[vessel].*member *= f; }};
}

/// The systemic veins take the change.
void scale_blood(Case &settings, double factor) {
  Vessel &veins = settings.circulation->vessels[VEN_SYS];
  veins.initial_pressure += (factor - 1) *
                            Circulation(*settings.circulation, settings.time.period).total_volume() /
                            veins.compliance;
}

void scale_conduction(Case &settings, double factor) {
  auto &ventricles = settings.electrophysiology->ventricles;
  if (!ventricles)
    ventricles.emplace();
  for (ConductionSettings *layer : {&ventricles->conduction, &ventricles->fast_layer.conduction})
    if (layer->conductivity)
      layer->conductivity = square(factor) * *layer->conductivity;
    else if (layer == &ventricles->conduction || ventricles->fast_layer.thickness > 0)
      layer->velocity = factor * layer->velocity.value_or(layer->default_velocity);
}

/// The pace of activation is proportional to the factor, until a coarse mesh brings it to zero like a square
/// root. So once there are tries on both sides, the nearest two are joined by a line in the squared pace.
double next_speed_factor(std::vector<Fit::Pace> tries) {
  std::ranges::sort(tries, {}, &Fit::Pace::share_of_target);
  const auto above = std::ranges::upper_bound(tries, 1.0, {}, &Fit::Pace::share_of_target);
  if (above == tries.begin() || above == tries.end()) {
    const Fit::Pace &nearest = above == tries.end() ? tries.back() : tries.front();
    return nearest.factor / nearest.share_of_target;
  }
  const double slow = square(above[-1].share_of_target), fast = square(above->share_of_target);
  return std::lerp(above[-1].factor, above->factor, (1 - slow) / (fast - slow));
}

void start_from(const CirculationState &state, const std::array<bool, 4> &external, Case &settings) {
  for (int i = 0; i < 4; ++i) {
    settings.circulation->chambers[i].initial_volume = state.volume[i];
    settings.circulation->vessels[i].initial_pressure = std::max(0.0, state.vessel_pressure[i]);
    settings.circulation->vessels[i].initial_flow = state.vessel_flow[i];
  }
  if (!settings.mechanics)
    return;
  for (int i = 0; i < 4; ++i)
    if (external[i])
      settings.mechanics->initial_pressures[i] = state.pressure[i] * units::mmHg;
}

double activated_percent(const Outcome &outcome) {
  const Biomarkers &beat = outcome.beats.back();
  return beat.contains("ventricles") ? beat.at("ventricles").at("activated_percent") : 0;
}

} // namespace

Fit::Fit(const Targets &targets, const Outcome &first)
    : external_(first.external_chambers), first_activated_percent_(activated_percent(first)) {
  for (const Targets::Measurement &target : targets.given())
    if (std::string_view(target.group) == "ventricles")
      qrs_ = target;
    else
      haemodynamic_.push_back(target);
  if (!haemodynamic_.empty())
    knobs_ = {strength_of(LV, external_[LV]),
              strength_of(RV, external_[RV]),
              of_arteries("systemic resistance", AR_SYS, &Vessel::resistance, 0.3, 3),
              of_arteries("systemic compliance", AR_SYS, &Vessel::compliance, 0.3, 2.5),
              of_arteries("pulmonary resistance", AR_PUL, &Vessel::resistance, 0.3, 10),
              of_arteries("pulmonary compliance", AR_PUL, &Vessel::compliance, 0.1, 2.5),
              {"stressed blood volume", 0.6, 1.6, scale_blood}};
  if (qrs_)
    knobs_.push_back({"ventricular conduction speed", 0.4, 2, scale_conduction});
}

/// The emulator misjudges how a wall answers a change of contractility, by up to a factor of two, and then
/// the rounds swing about the answer. Aitken's relaxation takes the secant through its last two proposals.
std::vector<double> Fit::relaxed(std::vector<double> changes) {
  double along = 0, length = 0;
  for (std::size_t k = 0; k < last_proposal_.size(); ++k) {
    along += last_proposal_[k] * (last_proposal_[k] - changes[k]);
    length += square(last_proposal_[k] - changes[k]);
  }
  relaxation_ = along > 0 ? std::clamp(relaxation_ * along / length, least_relaxation, 1.0) : 1;
  last_proposal_ = changes;
  for (double &change : changes)
    change *= relaxation_;
  return changes;
}

bool Fit::is_blocked(const Outcome &outcome) const {
  return qrs_ && activated_percent(outcome) < first_activated_percent_ - 1;
}

Case Fit::continued(Case tried, const Outcome &outcome) const {
  if (tried.circulation)
    start_from(states_of(outcome.last_beat).back(), external_, tried);
  return tried;
}

Case Fit::improved(const Case &tried, const Outcome &outcome) {
  Case next = tried;
  if (qrs_) {
    Knob &knob = knobs_.back();
    paces_.push_back({knob.factor, is_blocked(outcome) ? 0 : *qrs_->value / qrs_->in(outcome.beats.back())});
    const double factor = std::clamp(next_speed_factor(paces_), knob.least, knob.greatest);
    knob.turn(next, factor / knob.factor);
    knob.factor = factor;
  }
  if (!tried.circulation)
    return next;

  const BeatStates sample = states_of(outcome.last_beat);
  const Emulator emulator(sample, external_);
  const std::span<Knob> knobs = std::span(knobs_).first(knobs_.size() - (qrs_ ? 1 : 0));
  start_from(sample.back(), external_, next);
  // The unknowns are the logarithms of the changes since the run.
  const auto emulate = [&](std::span<const double> changes, Case &settings) {
    Four strength{1, 1, 1, 1};
    for (std::size_t k = 0; k < knobs.size(); ++k) {
      knobs[k].turn(settings, std::exp(changes[k]));
      if (knobs[k].chamber >= 0)
        strength[knobs[k].chamber] = std::exp(changes[k]);
    }
    CirculationState start = sample.back();
    for (int i = 0; i < 4; ++i) // a vessel keeps its blood when its compliance changes
      start.vessel_pressure[i] =
          settings.circulation->vessels[i].initial_pressure *
          (next.circulation->vessels[i].compliance / settings.circulation->vessels[i].compliance);
    return emulator.limit_cycle(*settings.circulation, start, strength);
  };
  const auto misses = [&](std::span<const double> changes) {
    Case settings = next;
    const BeatStates cycle = emulate(changes, settings);
    std::vector<double> result(haemodynamic_.size(), 1e3);
    if (!cycle.empty()) {
      const Biomarkers beat = biomarkers_of(traces_of(cycle, *settings.circulation, settings.time.period));
      for (std::size_t i = 0; i < result.size(); ++i)
        result[i] = haemodynamic_[i].in(beat) / *haemodynamic_[i].value - 1;
    }
    for (std::size_t k = 0; k < knobs.size(); ++k)
      result.push_back(pull_to_original * (std::log(knobs[k].factor) + changes[k]));
    return result;
  };
  std::vector<Range> bounds;
  for (const Knob &knob : knobs)
    bounds.push_back({std::log(std::max(knob.least / knob.factor, 1 / longest_stride)),
                      std::log(std::min(knob.greatest / knob.factor, longest_stride))});

  const std::vector<double> changes = relaxed(least_squares(misses, bounds));
  Case best = next;
  const BeatStates cycle = emulate(changes, best);
  if (cycle.empty())
    throw run_error(
        "the emulator of the last beat has no limit cycle. Check that the chambers fill and eject.");
  start_from(cycle.back(), external_, best);
  for (std::size_t k = 0; k < knobs.size(); ++k)
    knobs[k].factor *= std::exp(changes[k]);
  return best;
}

} // namespace heart_em
