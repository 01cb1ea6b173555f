#include "apps/command_line.h"
#include "base/cache.h"
#include "base/quantity.h"
#include "heart/calibrate.h"
#include "heart/input.h"
#include "io/settings_reference.h"
#include "parallel/program.h"

#include <iostream>

using namespace heart_em;

namespace {

constexpr const char *reference_heading =
    "# Parameters\n\nThis page is the output of `heart_em --reference`. [Parameter "
    "files](parameter-files.md) "
    "gives the syntax, and\n`heart_em --schema` prints a JSON Schema for editors.\n";

void run_command(const Communicator &ranks, int argc, char **argv) {
  RunOptions options;
  std::string parameters, output, resume_from, wall_time, targets;
  bool prints_reference = false, prints_schema = false;
  CLI::App app("Simulates the electromechanics of a heart.", "heart_em");
  app.set_version_flag("--version", version());
  app.add_option("parameters", parameters, "The parameter file");
  app.add_option("--output", output, "The folder of the results; by default results/ and the file's name");
  app.add_option("--set", options.overrides, "Change a setting, as in time.beats=2")->allow_extra_args(false);
  auto *check =
      app.add_flag("--check", options.check_only, "Check the input and the meshes, and run nothing");
  auto *resume =
      app.add_flag("--resume", options.resume, "Continue from the newest sound checkpoint")->excludes(check);
  app.add_option("--resume-from", resume_from, "Start from the checkpoint of the run in another folder")
      ->excludes(resume, check);
  app.add_flag("--overwrite", options.overwrite, "Replace the results in the output folder")
      ->excludes(resume, check);
  app.add_option("--wall-time", wall_time, "Stop with a checkpoint after this long, as in 11.5h")
      ->excludes(check);
  app.add_option("--calibrate", targets, "Fit the case to the targets in this file")
      ->excludes(resume, "--resume-from", "--wall-time");
  app.add_flag("--reference", prints_reference, "Print all parameters as Markdown");
  app.add_flag("--schema", prints_schema, "Print a JSON Schema of parameter files");
  if (!parse_command_line(app, argc, argv, ranks.is_root()))
    return;

  if (Case defaults; prints_reference || prints_schema) {
    if (ranks.is_root())
      std::cout << (prints_schema ? json_schema(declarations(defaults))
                                  : reference_heading + markdown_reference(declarations(defaults)));
    return;
  }
  if (parameters.empty())
    throw input_error("name a parameter file, as in: mpirun -np 2 heart_em params/whole_heart.yaml");
  options.parameters = parameters;
  options.output = output.empty() ? "results" / options.parameters.stem() : std::filesystem::path(output);
  options.resume_from = resume_from;
  if (!wall_time.empty())
    options.wall_time_limit = quantity_setting("--wall-time", wall_time, "s");
  if (!targets.empty())
    return calibrate(ranks, options, targets);
  const Input input(ranks, options.parameters, options.overrides);
  run(ranks, options, input.settings, *input.file);
}

} // namespace

int main(int argc, char **argv) {
  return run_program(argc, argv, [&](const Communicator &ranks) { run_command(ranks, argc, argv); });
}
