#pragma once

#include "heart/run.h"

namespace heart_em {

/// Fits a parameter file to the targets in another file. It writes calibrated.yaml, and a table of target
/// against result; if a target stays unmet, it then throws a run_error that names it.
void calibrate(const Communicator &ranks, const RunOptions &options,
               const std::filesystem::path &targets_file);

} // namespace heart_em
