#pragma once

#include "base/error.h"
#include "base/geometry.h"

#include <cstring>
#include <filesystem>
#include <unordered_map>

namespace heart_em {

/// Reads the words, numbers and raw bytes of a file in turn, whatever the locale. Text from # on is skipped.
class Scanner {
public:
  /// Of a text file in any encoding of Unicode.
  explicit Scanner(const std::filesystem::path &file);
  /// Of `content`, which starts at this line of the file.
  Scanner(std::filesystem::path file, std::string content, std::size_t first_line = 1);

  bool at_end();
  /// Whether the present line has no further word.
  bool at_end_of_line();
  /// This scanner, once it is clear that the present line has a further word.
  Scanner &in_row();
  void skip_line();
  /// Goes on behind the next occurrence of `text`.
  void skip_past(std::string_view text);

  std::string_view word();
  std::string_view rest_of_line();
  double real();
  /// A whole number, even if it is written like 4.0.
  std::int64_t integer();
  /// `value`, once it is clear that the rest of the file has room for that many items.
  Index count(std::int64_t value) const;
  int label(std::int64_t value) const;
  /// The number of a point that is yet to be checked against the points.
  Index point();

  template <typename T>
  T binary() {
    if (text_.size() - position_ < sizeof(T))
      throw ends_early();
    T value;
    std::memcpy(&value, &text_[position_], sizeof(T));
    position_ += sizeof(T);
    return value;
  }

  /// An input error at the present line.
  Error error(const std::string &message) const;

private:
  Error ends_early() const;

  std::filesystem::path file_;
  std::string text_;
  std::size_t position_ = 0, first_line_;
};

/// The first bytes of a mesh file. One that cannot be read, or is larger than the limit, is refused.
std::string bytes_of(const std::filesystem::path &file, std::size_t most = SIZE_MAX);

/// Whether all of `word` is a number.
bool parse_number(std::string_view word, double &value);

/// The places in order of appearance of the numbers that a file gives to its nodes or cells.
class Numbering {
public:
  /// False if the number is taken.
  bool add(std::int64_t number);
  /// Negative if there is no such number.
  Index find(std::int64_t number) const;

  void add_node(std::int64_t number, const Scanner &in);
  Index node(std::int64_t number, const Scanner &in) const;

private:
  std::int64_t first_ = 0;
  Index n_consecutive_ = 0; ///< Most files count up by one, and need no table.
  std::unordered_map<std::int64_t, Index> others_;
};

} // namespace heart_em
