#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace heart_em {

struct NumberTable {
  std::vector<std::string> names;
  std::vector<std::vector<double>> columns;

  /// The first that is named like "t", "t_s" or "Time [s]", or else the first of all.
  std::size_t time_column() const;
};

/// Reads a header line and rows of numbers, separated by commas, semicolons, tabs or blanks. Titles above the
/// header, blank lines and those that start with # are passed over. Anything else is an input error. If a
/// column is `wanted`, only it and the time are read: the others may hold text, and are left empty.
NumberTable read_number_table(const std::filesystem::path &file, const std::string &wanted = {});

} // namespace heart_em
