#pragma once

#include "parallel/state_archive.h"

#include <filesystem>
#include <optional>

namespace heart_em {

/// The checkpoints of a run, in the format of docs/checkpoints.md. Serial.
class CheckpointFiles {
public:
  explicit CheckpointFiles(const std::filesystem::path &run_folder) : folder_(run_folder / "checkpoints") {}

  const std::filesystem::path &folder() const { return folder_; }
  bool is_empty() const { return newest_first().empty(); }

  /// The file appears whole or not at all. Only then do all but the newest `keep` go.
  void save(const Snapshot &snapshot, long step, int keep) const;
  /// Tells `warn` of each damaged file that it passes over.
  std::optional<Snapshot> newest_sound(const std::function<void(const std::string &)> &warn) const;

private:
  std::vector<std::filesystem::path> newest_first() const;

  std::filesystem::path folder_;
};

} // namespace heart_em
