#pragma once

#include "heart/biomarkers.h"
#include "heart/case.h"
#include "io/parameter_file.h"
#include "io/settings_text.h"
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
  std::filesystem::path watched_folder; ///< For a STOP file, if that is not `output`.
};

/// What a finished run knows, on all ranks.
struct Outcome {
  std::vector<Biomarkers> beats;
  BeatTraces last_beat;
  std::array<bool, 4> external_chambers{};
  std::map<std::string, double> imaged_pressures; ///< By surface, if the mesh was unloaded.
  KeyFilter applies;                              ///< On the root alone.
};

/// Runs a case from set-up to summary; `file` gives errors their place. Whatever keeps the run from its end
/// is thrown as an Error, a request to stop included.
Outcome run(const Communicator &ranks, const RunOptions &options, const Case &settings,
            const ParameterFile &file);

} // namespace heart_em
