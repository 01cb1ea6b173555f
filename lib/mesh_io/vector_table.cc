#include "io/files.h"
#include "mesh_io/formats.h"
#include "mesh_io/limits.h"
#include "mesh_io/scanner.h"

#include <fmt/format.h>
#include <numeric>

namespace heart_em {
namespace {

/// A comma separates the numbers only where nothing else does, since it may be a decimal sign.
bool has_commas_only(std::string_view line) {
  char last = ',';
  bool follows_blank = false;
  for (const char c : line) {
    const bool is_blank = c == ' ' || c == '\t';
    if (c == ';' || (follows_blank && !is_blank && c != ',' && last != ','))
      return false;
    follows_blank = is_blank;
    last = is_blank ? last : c;
  }
  return true;
}

std::string with_blanks_between(std::string text) {
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    const char separator = has_commas_only(std::string_view(text).substr(start, end - start)) ? ',' : ';';
    std::replace_if(
        &text[start], &text[end], [&](char c) { return c == separator || c == '"'; }, ' ');
  }
  return text;
}

/// Passes over titles, the names of the columns and a line of counts, and reads the first row.
std::vector<double> first_row(Scanner &in) {
  for (; !in.at_end(); in.skip_line()) {
    const std::string_view word = in.word();
    std::vector<double> row(1);
    if (!parse_number(word, row[0])) {
      if (word.find_first_not_of("0123456789+-,eE") == word.npos && word.find(',') != word.npos)
        throw in.error(
            fmt::format("has the number \"{}\". Write numbers with a decimal point.", word.substr(0, 24)));
      continue;
    }
    while (!in.at_end_of_line())
      row.push_back(in.real());
    std::vector<double> numbered_columns(row.size()); // as pandas names them
    std::iota(numbered_columns.begin(), numbered_columns.end(), 0);
    if (row.size() >= 3 && row != numbered_columns)
      return row;
  }
  throw in.error("holds no row of three numbers. Give one direction in each row.");
}

} // namespace

bool is_vector_table(const std::filesystem::path &file) {
  constexpr std::array<std::string_view, 8> endings{".lon", ".txt", ".csv",   ".tsv",
                                                    ".dat", ".vec", ".bases", ".fib"};
  return std::ranges::count(endings, ending_of(file)) > 0;
}

Fields read_vector_table(const std::filesystem::path &file) {
  Scanner in(file, with_blanks_between(read_text_file(file, largest_mesh_file)));
  std::vector<double> row = first_row(in);
  const std::size_t width = row.size(), n_numbers = width % 3;
  if (n_numbers > 1 || width > 10)
    throw in.error(
        fmt::format("has {} columns. Give 3, 6 or 9: the fibre, the sheet and the normal.", width));
  constexpr std::array names{"fibre", "sheet", "normal"};
  std::vector<std::vector<double>> columns(width / 3);
  for (double number = row[0];; ++number) {
    if (row.size() != width)
      throw in.error(
          fmt::format("has {} numbers, but the first row has {}. Mend the file.", row.size(), width));
    if (n_numbers == 1 && row[0] != number)
      throw in.error(
          fmt::format("has {} columns, of which the first does not count the rows. Give 3, 6 or 9.", width));
    for (std::size_t i = n_numbers; i < width; ++i)
      columns[(i - n_numbers) / 3].push_back(row[i]);
    if (in.at_end())
      break;
    for (row.clear(); !in.at_end_of_line();)
      row.push_back(in.real());
  }
  Fields fields;
  for (std::size_t i = 0; i < columns.size(); ++i)
    fields[names[i]] = {3, std::move(columns[i])};
  return fields;
}

} // namespace heart_em
