#pragma once

#include <filesystem>
#include <vector>

namespace heart_em {

/// The folder of a run, which no other run can write to while this object lives.
class OutputFolder {
public:
  /// Makes the folder if need be. One that is in use, or that holds results without `may_hold_results`, is an
  /// input error.
  OutputFolder(std::filesystem::path path, bool may_hold_results);
  OutputFolder(const OutputFolder &) = delete;
  OutputFolder &operator=(const OutputFolder &) = delete;
  ~OutputFolder();

  /// Before a run that was to resume starts afresh: refuses files that no such run can have left.
  void check_fresh() const;
  /// Refuses input files that `clear` would remove.
  void check_spared(const std::vector<std::filesystem::path> &inputs) const;
  /// Removes the results of an earlier run, and nothing else.
  void clear() const;

private:
  std::filesystem::path path_;
  int lock_ = -1;
};

} // namespace heart_em
