#include "apps/command_line.h"
#include "base/error.h"
#include "base/quantity.h"
#include "models/ionic/pacing.h"

#include <cerrno>
#include <cstring>
#include <fmt/format.h>
#include <fstream>
#include <iostream>

namespace heart_em {
namespace {

struct Arguments {
  std::string model, period = "800ms", output;
  std::optional<std::string> dt;
  int beats = 1;
  std::vector<std::string> assignments;
  bool from_limit_cycle = false, plain = false, list_constants = false;

  void declare(CLI::App &app) {
    app.add_option("model", model, fmt::format("One of {}.", fmt::join(CellModel::names(), ", ")))
        ->required();
    app.add_option("--period", period, "Time between stimuli, with its unit.")->capture_default_str();
    app.add_option("--beats", beats, "Number of beats.")->capture_default_str();
    auto *step =
        app.add_option("--dt", dt, "Step of the tissue's kernel, as in 0.05ms. Without it, CVODE runs.");
    app.add_option("--set", assignments, "Changes a constant, by its CellML name and in its CellML unit.")
        ->type_name("NAME=VALUE")
        ->allow_extra_args(false);
    app.add_option("--output", output, "CSV file for the last beat. Without it, the standard output.");
    app.add_flag("--from-limit-cycle", from_limit_cycle,
                 "Starts on the cell's limit cycle, not from the published state.");
    app.add_flag("--plain", plain, "Takes the steps in double precision, without tables.")->needs(step);
    app.add_flag("--constants", list_constants, "Writes the constants and their values instead of a beat.");
  }
};

double parse_option(std::string_view option, std::string_view text, std::string_view unit) {
  try {
    return parse_quantity(text, unit);
  } catch (const Error &error) {
    throw input_error(fmt::format("{}: {}", option, error.what()));
  }
}

std::map<std::string, double> parse_assignments(const std::vector<std::string> &assignments) {
  std::map<std::string, double> values;
  for (const std::string &assignment : assignments) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string::npos)
      throw input_error(fmt::format("--set: \"{}\" has no value. Write it like g_Kr=0.0765.", assignment));
    const std::string name = assignment.substr(0, equals);
    if (assignment.find('%') != std::string::npos)
      throw input_error(
          fmt::format("--set {}: expected the value itself, not a share of its default.", assignment));
    values[name] = parse_option("--set " + name, assignment.substr(equals + 1), "");
  }
  return values;
}

std::string constants_table(const CellModel &model) {
  std::string text = "name,value\n";
  for (const auto &[name, value] : model.constants())
    text += fmt::format("{},{}\n", name, value);
  return text;
}

std::string beat_table(const CellModel &model, const Arguments &arguments) {
  Pacing pacing{.period_ms = parse_option("--period", arguments.period, "ms"),
                .beats = arguments.beats,
                .kernel = arguments.plain ? CellKernel::plain : CellKernel::fast};
  if (arguments.dt)
    pacing.dt_ms = parse_option("--dt", *arguments.dt, "ms");
  const CellState start = arguments.from_limit_cycle ? model.limit_cycle(pacing.period_ms, Cache::of_user())
                                                     : model.initial_state();
  const CellBeat beat = pace(model, start, pacing);

  std::string text = "t_ms,V_mV,Ca_i_uM\n";
  for (std::size_t i = 0; i < beat.time_ms.size(); ++i)
    text += fmt::format("{:.10g},{:.9g},{:.9g}\n", beat.time_ms[i], beat.potential_mV[i], beat.calcium_uM[i]);
  return text;
}

void write(const std::string &text, const std::string &path) {
  std::ofstream file;
  if (!path.empty())
    file.open(path);
  if (!((path.empty() ? std::cout : file) << text << std::flush))
    throw run_error(fmt::format("Cannot write {}: {}. Give another --output.",
                                path.empty() ? "the standard output" : path, std::strerror(errno)));
}

void run(int argc, char **argv) {
  CLI::App app("Paces one cell and writes its last beat as t_ms,V_mV,Ca_i_uM.", "heart_cell");
  app.set_version_flag("--version", version());
  Arguments arguments;
  arguments.declare(app);
  if (!parse_command_line(app, argc, argv))
    return;
  const CellModel model(arguments.model, parse_assignments(arguments.assignments));
  write(arguments.list_constants ? constants_table(model) : beat_table(model, arguments), arguments.output);
}

} // namespace
} // namespace heart_em

int main(int argc, char **argv) {
  using heart_em::ExitCode;
  try {
    heart_em::run(argc, argv);
    return static_cast<int>(ExitCode::done);
  } catch (const heart_em::Error &error) {
    std::cerr << "error: " << error.what() << '\n';
    return static_cast<int>(error.code());
  } catch (const std::exception &error) {
    std::cerr << "error: internal fault, please report it: " << error.what() << '\n';
    return static_cast<int>(ExitCode::bug);
  }
}
