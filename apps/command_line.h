#pragma once

#include "base/error.h"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

namespace heart_em {

/// False if the help was asked for, which is then printed if this process `may_print`.
inline bool parse_command_line(CLI::App &app, int argc, char **argv, bool may_print = true) {
  try {
    app.parse(argc, argv);
    return true;
  } catch (const CLI::Success &request) {
    if (may_print)
      app.exit(request);
    return false;
  } catch (const CLI::ParseError &error) {
    const auto commands = app.get_subcommands();
    throw input_error(fmt::format("{}. See {} {}--help.", error.what(), app.get_name(),
                                  commands.empty() ? "" : commands[0]->get_name() + " "));
  }
}

} // namespace heart_em
