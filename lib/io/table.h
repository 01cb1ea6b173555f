#pragma once

#include <string>
#include <vector>

namespace heart_em {

/// Aligned text under a ruled header: the first column to the left, the others to the right.
class Table {
public:
  explicit Table(std::vector<std::string> header) : rows_{std::move(header)} {}

  /// A short row is filled with blanks.
  void add_row(std::vector<std::string> cells) { rows_.push_back(std::move(cells)); }
  /// Every line ends with "\n".
  std::string text() const;

private:
  std::vector<std::vector<std::string>> rows_;
};

} // namespace heart_em
