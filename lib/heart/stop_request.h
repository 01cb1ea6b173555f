#pragma once

#include "io/resources.h"
#include "parallel/communicator.h"

#include <filesystem>
#include <optional>

namespace heart_em {

/// Watches for the ways in which a run is asked to stop early: SIGTERM or SIGUSR1 on any rank, a
/// file STOP in the output folder, and a limit on the wall time.
class StopRequest {
public:
  /// Catches the signals from now on. The limit counts from now too.
  StopRequest(const Communicator &ranks, const std::filesystem::path &folder,
              std::optional<double> wall_time_limit);

  /// The reason to stop, if there is one. It takes the file away. Collective.
  std::optional<std::string> poll() const;

private:
  Communicator ranks_;
  std::filesystem::path stop_file_;
  std::optional<double> wall_time_limit_;
  Stopwatch clock_;
};

} // namespace heart_em
