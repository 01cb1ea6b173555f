#pragma once

#include <filesystem>
#include <string>
#include <string_view>

// A write that fails throws a `run_error` with the file and the cause. Nothing here communicates.
namespace heart_em {

/// An open file. What `write` has returned from survives the death of the process.
class OutputFile {
public:
  enum class Mode { replace, append };

  /// Makes the folder if need be.
  explicit OutputFile(std::filesystem::path path, Mode mode = Mode::replace);
  OutputFile(const OutputFile &) = delete;
  OutputFile &operator=(const OutputFile &) = delete;
  ~OutputFile();

  void write(std::string_view bytes);
  void truncate(std::size_t size);
  /// Network file systems may report a full disk no earlier than here.
  void close();

private:
  std::filesystem::path path_;
  int descriptor_ = -1;
};

/// Replaces a file, so that a reader finds either the old content or all of the new.
void write_atomically(const std::filesystem::path &path, std::string_view content);

/// A user's text file as UTF-8 with "\n" line ends, from UTF-8, UTF-16 or UTF-32 with any line ends. A file
/// that is missing, binary or too large throws an `input_error`.
std::string read_text_file(const std::filesystem::path &path, std::size_t max_bytes);

/// What keeps `path` from being found, with a suggestion, as a sentence; empty if it exists.
std::string why_missing(const std::filesystem::path &path);

} // namespace heart_em
