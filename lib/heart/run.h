#pragma once

#include "base/error.h"
#include "parallel/communicator.h"

#include <filesystem>
#include <optional>

namespace heart_em {

/// What the command line says.
struct RunOptions {
  std::filesystem::path parameters;
  std::vector<std::string> overrides;
  std::filesystem::path output;
  bool check_only = false;
  bool overwrite = false;
  bool resume = false;
  std::filesystem::path resume_from; ///< Another run's folder.
  std::optional<double> wall_time_limit;
};

/// Runs a parameter file from set-up to summary. Whatever keeps it from its end is thrown as an Error, a
/// request to stop included.
void run(const Communicator &ranks, const RunOptions &options);

} // namespace heart_em
