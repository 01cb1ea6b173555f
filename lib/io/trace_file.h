#pragma once

#include "io/files.h"

#include <optional>
#include <span>
#include <vector>

namespace heart_em {

/// A CSV file of named columns that grows by whole rows. Numbers read back to the bit. One rank owns it.
class TraceFile {
public:
  /// With `keep_until`, it continues the existing file, which must have these columns, after its last whole
  /// row whose first value is at most that.
  TraceFile(const std::filesystem::path &path, const std::vector<std::string> &columns,
            std::optional<double> keep_until = {});

  /// The first value of the last row that was kept, if any was.
  std::optional<double> last_kept() const { return last_kept_; }
  void write(std::span<const double> row);

private:
  std::size_t n_columns_;
  OutputFile file_;
  std::optional<double> last_kept_;
};

} // namespace heart_em
