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
  double worst_miss = HUGE_VAL;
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

Round search(const Communicator &ranks, const RunOptions &options, const Input &input, const Targets &targets,
             int &n_beats) {
  Case settings = input.settings;
  TimeSettings &time = settings.time;
  if (targets.heart_rate)
    time.period = std::round(60 / *targets.heart_rate / time.step) * time.step;
  time = {time.period, beats_per_round, {}, time.step, settings.circulation.has_value()};

  std::optional<Fit> fit;
  Round best;
  while (true) {
    RunOptions round = options;
    round.output /= fmt::format("rounds/{}", n_beats / beats_per_round + 1);
    const Outcome outcome = run(ranks, round, settings, *input.file);
    n_beats += beats_per_round;
    if (!fit) {
      fit.emplace(targets, outcome.external_chambers);
      pin_imaged_pressures(outcome, settings);
    }
    double worst = 0;
    for (const Targets::Measurement &target : targets.given())
      worst = std::max(worst, std::abs(miss(target, outcome.beats.back())));
    if (worst < best.worst_miss)
      best = {settings, outcome, fit->knobs(), worst};
    if (worst < good_enough * targets.tolerance || n_beats + beats_per_round > targets.max_beats)
      return best;
    settings = fit->improved(settings, outcome);
  }
}

} // namespace

void calibrate(const Communicator &ranks, const RunOptions &options,
               const std::filesystem::path &targets_file) {
  const Input input(ranks, options.parameters, options.overrides);
  const Targets targets = read_targets(ranks, targets_file, input.settings);
  if (options.check_only) {
    run(ranks, options, input.settings, *input.file);
    return;
  }
  std::optional<OutputFolder> folder;
  ranks.on_root([&] { folder.emplace(options.output, options.overwrite).clear(); });
  int n_beats = 0;
  Round best = search(ranks, options, input, targets, n_beats);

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
  best.settings.time = input.settings.time;
  best.settings.time.period = period;
  const auto file = options.output / "calibrated.yaml";
  ranks.on_root([&] {
    write_atomically(file, resolved_yaml(best.settings, best.outcome.applies));
    write_atomically(options.output / "calibration.csv", csv);
    Log log(true);
    log.copy_to(options.output / "log.txt");
    log.print(fmt::format("\n{}\n{}\nAfter {} beats, the fitted case is {}.", results.text(), changes.text(),
                          n_beats, file.string()));
  });
  if (!unmet.empty())
    throw run_error(fmt::format(
        "not met within {:g} %: {}. Check that the targets agree with each other and with the size of "
        "the mesh, or raise max_beats.",
        100 * targets.tolerance, fmt::join(unmet, ", ")));
}

} // namespace heart_em
