#pragma once

#include "base/error.h"
#include "io/files.h"
#include "io/resources.h"

#include <cstdio>
#include <optional>

namespace heart_em {

/// The messages of a run, on the terminal and in a file. It does not communicate.
class Log {
public:
  /// Give `speaks` to the root alone: the others ignore every call.
  explicit Log(bool speaks, std::FILE *terminal = stdout);
  ~Log();

  /// From now on the lines also go to this file, starting with those printed so far.
  void copy_to(const std::filesystem::path &file, OutputFile::Mode mode = OutputFile::Mode::replace);

  /// Prints one or more lines. The last line end is added if it is missing.
  void print(std::string_view text);
  /// For what reaches the terminal by another way.
  void print_to_file(std::string_view text);

  /// Shows `status` with the share of the work that is done, from 0 to 1, and the time left. Call it at every
  /// step: the line rewrites itself on a terminal, and appears every few seconds elsewhere.
  void progress(double done, std::string_view status);

  /// A line that could not be written throws only here, where the caller can tell the other ranks.
  void check_file() const;

private:
  void show(std::string_view text);
  void record(std::string_view text);

  bool speaks_;
  std::FILE *terminal_;
  bool rewrites_;
  bool progress_is_shown_ = false;
  std::optional<OutputFile> file_;
  std::string backlog_;
  std::optional<Error> failure_;

  Stopwatch clock_; ///< Runs from the first call of `progress`.
  std::optional<double> done_at_start_;
  double shown_at_ = 0, recorded_at_ = 0;
};

/// As in "42 s", "3 min 05 s" or "2 h 10 min".
std::string format_duration(double seconds);

} // namespace heart_em
