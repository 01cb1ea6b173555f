#include "heart/calibrate.h"

#include "heart/fit.h"
#include "heart/input.h"
#include "io/log.h"
#include "io/output_folder.h"
#include "io/settings_text.h"
#include "io/table.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

/// The first beat of a round starts from rest. The second starts on the limit cycle that the first predicts.
constexpr int beats_per_round = 2;
/// A round within this share of the tolerance ends the search; the margin covers the last of the drift.
constexpr double good_enough = 0.6;

Targets read_targets(const Communicator &ranks, const std::filesystem::path &path, const Case &settings) {
  Targets targets;
  ranks.together([&] {
    const ParameterFile file(declarations(targets), path);
    for (const Targets::Measurement &target : targets.given()) {
      const bool is_electrical = std::string_view(target.group) == "ventricles";
      if (is_electrical ? !settings.electrophysiology
                        : (!settings.circulation || (settings.mechanics && !settings.activation)))
        throw file.locate(setting_error(
            target.key,
            fmt::format("needs a case with {}. Remove it, or calibrate another case.",
                        is_electrical ? "electrophysiology" : "a circulation and beating chambers")));
    }
  });
  return targets;
}

struct Round {
  Case settings;
  Outcome outcome;
  std::vector<Fit::Knob> knobs;
  double worst_miss = 0;
};

double miss(const Targets::Measurement &target, const Biomarkers &beat) {
  if (!beat.contains(target.group) || !beat.at(target.group).contains(target.biomarker))
    throw input_error(fmt::format(
        "{} cannot be fitted, as the beat gave no such result. Remove it from the targets.", target.key));
  return target.in(beat) / *target.value - 1;
}

/// The imaged shape keeps its loads while the fit moves the initial ones.
void pin_imaged_pressures(const Outcome &first, Case &settings) {
  if (settings.mechanics && settings.mechanics->unloading)
    settings.mechanics->unloading->pressures = first.imaged_pressures;
}

Case first_round(Case settings, const Targets &targets) {
  TimeSettings &time = settings.time;
  if (targets.heart_rate)
    time.period = std::round(60 / *targets.heart_rate / time.step) * time.step;
  time = {time.period, beats_per_round, {}, time.step, settings.circulation.has_value()};
  return settings;
}

/// The emulator takes the passive law of a 3D ventricle from the end of the beat, and a round starts relaxed.
void need_relaxed_ventricles(const Outcome &outcome, double period) {
  for (const int i : {circulation::LV, circulation::RV}) {
    if (!outcome.external_chambers[i])
      continue;
    const auto &events = outcome.beats.front().at(circulation::chamber_names[i]);
    if (events.contains("outflow_opens_ms") &&
        !(events.contains("inflow_opens_ms") && events.at("inflow_opens_ms") * units::ms < period))
      throw run_error(
          fmt::format("a heart_rate of {:.0f} bpm cannot be fitted, as the {} has not begun to fill "
                      "when the beat ends. Lower it, or shorten electrophysiology.av_delay.",
                      60 / period, circulation::chamber_names[i]));
  }
}

/// It keeps what it has found, also when a round fails or is stopped.
struct Search {
  std::optional<Round> best;
  int n_beats = 0;
  bool met_block = false;

  void go(const Communicator &ranks, const RunOptions &options, const Input &input, const Targets &targets) {
    Case settings = first_round(input.settings, targets);
    std::optional<Fit> fit;
    while (true) {
      RunOptions round = options;
      round.watched_folder = options.output;
      round.output /= fmt::format("rounds/{}", n_beats / beats_per_round + 1);
      const Outcome outcome = run(ranks, round, settings, *input.file);
      n_beats += beats_per_round;
      if (!fit) {
        fit.emplace(targets, outcome);
        pin_imaged_pressures(outcome, settings);
      }
      if (fit->is_blocked(outcome)) {
        met_block = true;
      } else {
        double worst = 0;
        for (const Targets::Measurement &target : targets.given())
          worst = std::max(worst, std::abs(miss(target, outcome.beats.back())));
        // Later rounds start on their limit cycle, and the first only ends near it.
        if (!best || worst < best->worst_miss)
          best = {best ? settings : fit->continued(settings, outcome), outcome, fit->knobs(), worst};
      }
      if (best->worst_miss < good_enough * targets.tolerance || n_beats + beats_per_round > targets.max_beats)
        return;
      if (n_beats == beats_per_round)
        need_relaxed_ventricles(outcome, settings.time.period);
      settings = fit->improved(settings, outcome);
    }
  }
};

/// Returns the targets that were not met.
std::vector<std::string> write_results(const Communicator &ranks, const RunOptions &options,
                                       const Case &original, const Targets &targets, Round best,
                                       int n_beats) {
  std::string csv = "target,unit,wanted,result,met\n";
  Table results({"Target", "Unit", "Wanted", "3D beat", "Miss, %", ""});
  std::vector<std::string> unmet;
  const auto add_result = [&](const char *key, const char *unit, double wanted, double result) {
    const bool is_met = std::abs(result / wanted - 1) <= targets.tolerance;
    if (!is_met)
      unmet.emplace_back(key);
    csv += fmt::format("{},{},{},{},{}\n", key, unit, wanted, result, is_met);
    results.add_row({key, unit, fmt::format("{:.1f}", wanted), fmt::format("{:.1f}", result),
                     fmt::format("{:+.1f}", 100 * (result / wanted - 1)), is_met ? "met" : "NOT MET"});
  };
  if (targets.heart_rate)
    add_result("heart_rate", "bpm", *targets.heart_rate, 60 / best.settings.time.period);
  for (const Targets::Measurement &target : targets.given())
    add_result(target.key, target.unit, *target.value, target.in(best.outcome.beats.back()));
  Table changes({"Fitted", "Factor", ""});
  for (const Fit::Knob &knob : best.knobs)
    changes.add_row(
        {knob.name, fmt::format("{:.3f}", knob.factor),
         knob.factor < 1.001 * knob.least || knob.factor > knob.greatest / 1.001 ? "at its bound" : ""});

  const double period = best.settings.time.period;
  best.settings.time = original.time;
  best.settings.time.period = period;
  const auto file = options.output / "calibrated.yaml";
  ranks.on_root([&] {
    write_atomically(file, resolved_yaml(best.settings, best.outcome.applies));
    write_atomically(options.output / "calibration.csv", csv);
    Log log(true);
    log.copy_to(options.output / "log.txt");
    log.print(fmt::format("\n{}\n{}\nAfter {} beats, the fitted case is {}.", results.text(), changes.text(),
                          n_beats, file.string()));
    log.check_file();
  });
  return unmet;
}

} // namespace

void calibrate(const Communicator &ranks, const RunOptions &options,
               const std::filesystem::path &targets_file) {
  const Input input(ranks, options.parameters, options.overrides);
  const Targets targets = read_targets(ranks, targets_file, input.settings);
  std::optional<OutputFolder> folder;
  if (!options.check_only)
    ranks.on_root([&] {
      folder.emplace(options.output, options.overwrite).check_spared(input.file->inputs());
      folder->check_spared({targets_file});
    });
  RunOptions check = options;
  check.check_only = true;
  run(ranks, check, first_round(input.settings, targets), *input.file);
  if (options.check_only)
    return;
  ranks.on_root([&] { folder->clear(); });

  Search search;
  try {
    search.go(ranks, options, input, targets);
  } catch (const Error &error) {
    const std::string cause = error.code() == ExitCode::stopped ? "stopped on request." : error.what();
    if (!search.best)
      throw Error(error.code(), cause);
    write_results(ranks, options, input.settings, targets, *search.best, search.n_beats);
    throw Error(
        error.code(),
        fmt::format("{} The best round so far is in {}. To go on, calibrate that file into another folder.",
                    cause, (options.output / "calibrated.yaml").string()));
  }
  const auto unmet = write_results(ranks, options, input.settings, targets, *search.best, search.n_beats);
  if (!unmet.empty())
    throw run_error(fmt::format(
        "not met within {:g} %: {}. {}Check that the targets agree with each other and with the size of "
        "the mesh, or raise max_beats.",
        100 * targets.tolerance, fmt::join(unmet, ", "),
        search.met_block
            ? "Slower waves did not cross the ventricles within a beat; a finer mesh may carry them. "
            : ""));
}

} // namespace heart_em
