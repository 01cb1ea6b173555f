#include "io/table.h"

#include <algorithm>

namespace heart_em {
namespace {

/// In characters of UTF-8, not in bytes.
std::size_t width(const std::string &cell) {
  return std::ranges::count_if(cell, [](unsigned char byte) { return (byte & 0xc0) != 0x80; });
}

std::string line(std::vector<std::string> cells, const std::vector<std::size_t> &widths) {
  std::string text;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    std::ranges::replace_if(
        cells[i], [](unsigned char c) { return c < ' '; }, ' ');
    const std::string padding(widths[i] - width(cells[i]), ' ');
    text += i == 0 ? cells[i] + padding : "  " + padding + cells[i];
  }
  return text.substr(0, text.find_last_not_of(' ') + 1) + "\n";
}

} // namespace

std::string Table::text() const {
  std::vector<std::size_t> widths;
  for (const auto &row : rows_) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], width(row[i]));
  }
  std::vector<std::string> rules(widths.size());
  std::ranges::transform(widths, rules.begin(), [](std::size_t n) { return std::string(n, '-'); });
  std::string text = line(rows_.front(), widths) + line(rules, widths);
  for (std::size_t i = 1; i < rows_.size(); ++i)
    text += line(rows_[i], widths);
  return text;
}

} // namespace heart_em
