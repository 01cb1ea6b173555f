#include "base/error.h"

#include <algorithm>
#include <cctype>
#include <fmt/format.h>
#include <numeric>

namespace heart_em {
namespace {

/// Levenshtein distance, ignoring case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  const auto lower = [](unsigned char c) { return std::tolower(c); };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 0; i < a.size(); ++i) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t replaced = diagonal + (lower(a[i]) == lower(b[j]) ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replaced, row[j] + 1, row[j + 1] + 1});
    }
  }
  return row.back();
}

} // namespace

std::string suggestion(std::string_view word, const std::vector<std::string> &names) {
  if (names.empty())
    return "There are none to choose from.";
  const auto closest = std::min_element(names.begin(), names.end(), [&](const auto &a, const auto &b) {
    return edit_distance(word, a) < edit_distance(word, b);
  });
  if (edit_distance(word, *closest) <= (word.size() + 1) / 3)
    return fmt::format("Did you mean \"{}\"?", *closest);
  return fmt::format("Choose from: {}.", fmt::join(names, ", "));
}

} // namespace heart_em
