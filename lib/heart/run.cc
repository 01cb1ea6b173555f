#include "heart/run.h"

#include "heart/accelerator.h"
#include "heart/applicability.h"
#include "heart/estimate.h"
#include "heart/field_output.h"
#include "heart/resume.h"
#include "heart/stop_request.h"
#include "heart/summary.h"
#include "heart/traces.h"
#include "io/checkpoint_files.h"
#include "io/output_folder.h"
#include "io/settings_text.h"
#include "io/trace_file.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

/// A case from its checked input to its last step.
class Run {
public:
  Run(const Communicator &ranks, const RunOptions &options, const Case &settings, const ParameterFile &file)
      : ranks_(ranks), options_(options), settings_(settings), file_(file), log_(ranks.is_root()),
        stop_request_(ranks, options.watched_folder.empty() ? options.output : options.watched_folder,
                      options.wall_time_limit) {}

  Outcome check() {
    ranks_.on_root([&] {
      const Geometry geometry = prepare_geometry();
      check_loads(settings_, geometry);
      for (const std::string &warning : check_walls(settings_, geometry))
        log_.print("warning: " + warning);
      if (const std::string estimate = cost_estimate(settings_, geometry, ranks_.size()); !estimate.empty())
        log_.print(estimate);
    });
    log_.print(fmt::format("{} is valid.", options_.parameters.string()));
    return {};
  }

  Outcome run() {
    set_up();
    save_checkpoint();
    setup_seconds_ = clock_.seconds();
    write_summary("running");
    try {
      while (!is_over()) {
        advance();
        if (const auto reason = stop_request_.poll(); reason && !is_over())
          stop(*reason);
      }
    } catch (const Error &error) {
      if (error.code() != ExitCode::stopped)
        record_failure(error);
      throw;
    }
    save_checkpoint();
    write_summary("done");
    log_.print("\n" + summary_->cost_table(setup_seconds_, loop_seconds()) + "\n" +
               summary_->chamber_table());
    log_.print(fmt::format("\nThe results are in {}.", options_.output.string()));
    ranks_.on_root([&] { log_.check_file(); });
    outcome_.beats = summary_->beats();
    outcome_.last_beat = summary_->last_beat();
    return std::move(outcome_);
  }

private:
  long last_step() const {
    return periodic_end_ > 0 ? std::min(periodic_end_, settings_.time.n_steps()) : settings_.time.n_steps();
  }
  bool is_over() const { return heart_->step() >= last_step(); }
  double loop_seconds() const { return clock_.seconds() - setup_seconds_; }

  /// The root's work: the meshes, and all checks that need them.
  Geometry prepare_geometry() {
    Geometry geometry = make_geometry(settings_, cache_, log_);
    for (const std::string &note : geometry.notes)
      log_.print(note);
    Applicability(settings_, geometry.anatomy()).refuse_idle_settings(file_);
    place_probes(settings_, geometry.coarse.anatomy.mesh);
    geometry_digest_ = GeometryDigest(geometry, settings_.fibres);
    return geometry;
  }

  /// Nothing in the output folder changes until the input is known to be sound.
  void set_up() {
    log_.print(fmt::format("heart_em {} on {} rank{}: {}", version(), ranks_.size(),
                           ranks_.size() > 1 ? "s" : "",
                           settings_.title.empty() ? options_.parameters.string() : settings_.title));
    Geometry geometry;
    Snapshot snapshot;
    bool resumes = false;
    ranks_.on_root([&] {
      folder_.emplace(options_.output, options_.resume || options_.overwrite);
      geometry = prepare_geometry();
      check_loads(settings_, geometry);
      resumes = find_checkpoint(snapshot);
      if (!resumes || !options_.resume)
        folder_->check_spared(file_.inputs());
    });
    ranks_.broadcast(resumes);
    ranks_.broadcast(geometry.coarse);

    heart_.emplace(ranks_, settings_, geometry, cache_, log_);
    traces_.emplace(*heart_, geometry.coarse.anatomy);
    summary_.emplace(*heart_, traces_->names(), geometry.sizes());
    if (settings_.mesh)
      log_.print(summary_->sizes_line());
    outcome_.applies = [idle = Applicability(settings_, geometry.anatomy())](const std::string &key) {
      return idle.applies(key);
    };
    if (const Loading *loading = heart_->loading()) {
      outcome_.external_chambers = loading->external_chambers();
      for (std::size_t i = 0; settings_.mechanics->unloading && i < loading->surfaces().size(); ++i)
        outcome_.imaged_pressures[loading->surfaces()[i].name] =
            loading->imaged_pressures(heart_->circulation())[i];
    }
    accelerator_.emplace(*heart_);
    geometry = {};
    if (resumes)
      archive(snapshot, StateArchive::Direction::load);
    else
      heart_->start();
    open_output(resumes && options_.resume);
    if (!resumes)
      record();
    else if (!options_.resume)
      write_row(traces_->row());
  }

  bool find_checkpoint(Snapshot &snapshot) {
    if (!options_.resume && options_.resume_from.empty())
      return false;
    const CheckpointFiles files(options_.resume ? options_.output : options_.resume_from);
    auto found = files.newest_sound([&](const std::string &note) { log_.print("warning: " + note); });
    if (!found && options_.resume && files.is_empty() &&
        !std::filesystem::exists(options_.output / "summary.json")) {
      folder_->check_fresh();
      log_.print("There is no checkpoint yet, so the run starts from the beginning.");
      return false;
    }
    if (!found)
      throw input_error(fmt::format("{}: there is no sound checkpoint to resume from. Start a new run.",
                                    files.folder().string()));
    snapshot = std::move(*found);
    const Changes changes = changes_since(snapshot, settings_, geometry_digest_);
    for (const std::string &line : changes.lines)
      log_.print(line);
    const bool is_new_experiment = changes.alter_results || !options_.resume;
    if (is_new_experiment)
      snapshot.numbers["periodic_end"] = {0};
    last_checkpoint_ = std::lround(snapshot.numbers_of("step").at(0));
    const double time = static_cast<double>(last_checkpoint_) * settings_.time.step;
    if (last_checkpoint_ > settings_.time.n_steps())
      throw setting_error(settings_.time.end ? "time.end" : "time.beats",
                          fmt::format("ends the run before the checkpoint at {:g} s. Raise it.", time));
    if (last_checkpoint_ == settings_.time.n_steps() && is_new_experiment)
      throw setting_error(settings_.time.end ? "time.end" : "time.beats",
                          fmt::format("ends the run at the checkpoint, at {:g} s, so the results would be "
                                      "the old ones. Raise it, or start a new run.",
                                      time));
    log_.print(fmt::format("Resuming at t = {:g} s.", time));
    return true;
  }

  void open_output(bool continues) {
    // Half a step more, so that rounding cannot drop the checkpoint's own row.
    const auto keep_until =
        continues ? std::optional(heart_->time() + settings_.time.step / 2) : std::nullopt;
    ranks_.broadcast(last_checkpoint_);
    if (!continues)
      last_checkpoint_ = -1;
    ranks_.on_root([&] {
      if (!continues)
        folder_->clear();
      // This file comes first, as it marks the others as a run's.
      write_atomically(options_.output / "params.resolved.yaml", resolved_yaml(settings_, outcome_.applies));
      log_.copy_to(options_.output / "log.txt", OutputFile::Mode::append);
      trace_file_.emplace(options_.output / "traces.csv", traces_->names(), keep_until);
      if (const double last = trace_file_->last_kept().value_or(0);
          continues && last < heart_->time() - settings_.time.step / 2)
        log_.print(fmt::format("warning: traces.csv lacks its rows from {:g} s up to the checkpoint.", last));
    });
    if (settings_.fields)
      fields_.emplace(*heart_, options_.output / "fields", keep_until);
  }

  void advance() {
    accelerator_->before_step();
    heart_->advance();
    heart_->timings().measure("output", [&] {
      const bool ends_beat = record();
      const auto &every = settings_.checkpoint.every;
      if (every ? heart_->step() % settings_.time.steps_to(*every) == 0 : ends_beat)
        save_checkpoint();
    });
    std::string status = fmt::format("beat {}, t = {:.3f} s", summary_->beats().size() + 1, heart_->time());
    if (const Circulation *loop = heart_->circulation())
      status += fmt::format(", LV {:5.1f} mmHg {:5.1f} mL", loop->state().pressure[circulation::LV],
                            loop->state().volume[circulation::LV]);
    if (!is_over())
      log_.progress(static_cast<double>(heart_->step()) / static_cast<double>(last_step()), status);
  }

  void end_beat() {
    log_.print(summary_->beat_line());
    write_summary("running");
    const TimeSettings &time = settings_.time;
    if (periodic_end_ == 0 && time.periodic_within &&
        summary_->beats().back().at("periodicity").at("drift_percent") <= *time.periodic_within) {
      const int more = settings_.fields ? settings_.fields->last_beats.value_or(0) : 0;
      periodic_end_ = time.steps_to(static_cast<double>(summary_->beats().size() + more) * time.period);
      log_.print(is_over() ? "The beat is periodic, so the run ends here."
                           : "The beat is periodic, so the run ends after those of fields.last_beats.");
    }
    if (time.accelerate && !accelerator_->after_beat(summary_->last_beat()))
      log_.print("warning: the emulator of this beat has no limit cycle, so the next beat is a plain one.");
  }

  void write_row(const std::vector<double> &row) {
    ranks_.on_root([&] {
      log_.check_file();
      trace_file_->write(row);
    });
  }

  /// Writes the present row and frame. Returns whether a beat has ended.
  bool record() {
    const std::vector<double> row = traces_->row();
    write_row(row);
    const bool ends_beat = summary_->add_row(row);
    if (ends_beat)
      end_beat();
    const TimeSettings &time = settings_.time;
    if (const auto &fields = settings_.fields;
        fields && heart_->step() % time.steps_to(fields->every) == 0 &&
        (!fields->last_beats ||
         heart_->step() >= last_step() - time.steps_to(*fields->last_beats * time.period)))
      fields_->write();
    return ends_beat;
  }

  void archive(Snapshot &snapshot, StateArchive::Direction direction) {
    StateArchive archive(ranks_, snapshot, direction);
    heart_->archive(archive);
    summary_->archive(archive);
    accelerator_->archive(archive);
    archive.number("periodic_end", periodic_end_);
  }

  void save_checkpoint() {
    if (last_checkpoint_ == heart_->step())
      return;
    Snapshot snapshot;
    archive(snapshot, StateArchive::Direction::save);
    ranks_.on_root([&] {
      describe_case(settings_, geometry_digest_, snapshot);
      CheckpointFiles(options_.output).save(snapshot, heart_->step(), settings_.checkpoint.keep);
    });
    last_checkpoint_ = heart_->step();
  }

  void write_summary(const std::string &status, const std::string &message = {}) {
    const std::string json = summary_->json(status, message, setup_seconds_, loop_seconds());
    ranks_.on_root([&] { write_atomically(options_.output / "summary.json", json); });
  }

  [[noreturn]] void stop(const std::string &reason) {
    save_checkpoint();
    write_summary("stopped", reason);
    const std::string message =
        fmt::format("stopped at t = {:g} s, as {}. Continue with --resume.", heart_->time(), reason);
    log_.print_to_file(message);
    throw Error(ExitCode::stopped, message);
  }

  /// Leaves what can still be written. The first error is the one to report, so later ones are dropped.
  void record_failure(const Error &error) {
    try {
      ranks_.on_root([&] { log_.print_to_file(fmt::format("error: {}", error.what())); });
      write_summary("failed", error.what());
      if (settings_.mesh)
        FieldOutput(*heart_, options_.output / "failure").write();
    } catch (const Error &) {
      return;
    }
  }

  const Communicator &ranks_;
  const RunOptions &options_;
  const Case &settings_;
  const ParameterFile &file_;
  const Cache cache_ = Cache::of_user();
  Log log_;
  StopRequest stop_request_;
  Stopwatch clock_;
  double setup_seconds_ = 0;
  long last_checkpoint_ = -1;
  long periodic_end_ = 0; ///< The last step, once a beat was periodic.
  Outcome outcome_;

  GeometryDigest geometry_digest_; ///< On the root alone, as are the next two.
  std::optional<OutputFolder> folder_;
  std::optional<TraceFile> trace_file_;
  std::optional<Heart> heart_;
  std::optional<Accelerator> accelerator_;
  std::optional<Traces> traces_;
  std::optional<Summary> summary_;
  std::optional<FieldOutput> fields_;
};

} // namespace

Outcome run(const Communicator &ranks, const RunOptions &options, const Case &settings,
            const ParameterFile &file) {
  try {
    Run job(ranks, options, settings, file);
    return options.check_only ? job.check() : job.run();
  } catch (const Error &error) {
    throw file.locate(error);
  }
}

} // namespace heart_em
