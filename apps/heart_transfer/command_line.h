#pragma once

#include "base/error.h"
#include "parallel/communicator.h"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

namespace heart_em {

/// False if the help was asked for, which the root then has printed.
inline bool parse_command_line(const Communicator &ranks, CLI::App &app, int argc, char **argv) {
  try {
    app.parse(argc, argv);
    return true;
  } catch (const CLI::Success &request) {
    if (ranks.is_root())
      app.exit(request);
    return false;
  } catch (const CLI::ParseError &error) {
    throw input_error(fmt::format("{}. See {} --help.", error.what(), app.get_name()));
  }
}

} // namespace heart_em
