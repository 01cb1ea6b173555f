#include "io/number_table.h"

#include "base/error.h"
#include "base/quantity.h"
#include "io/files.h"
#include "io/yaml_tree.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <optional>
#include <set>
#include <sstream>

namespace heart_em {
namespace {

constexpr std::size_t largest_file = std::size_t(32) << 20;

using Fields = std::vector<std::string>;

struct Line {
  int number;
  std::string text;
};

std::string trimmed(std::string_view text) {
  constexpr std::array<std::string_view, 3> blanks{" ", "\t", "\u00a0"};
  for (std::size_t size = 0; size != text.size();) {
    size = text.size();
    for (const std::string_view blank : blanks) {
      text.remove_prefix(text.starts_with(blank) ? blank.size() : 0);
      text.remove_suffix(text.ends_with(blank) ? blank.size() : 0);
    }
  }
  return std::string(text);
}

Fields all_fields(const std::string &line, char separator) {
  Fields fields(1);
  bool is_quoted = false;
  for (const char c : line)
    if (c == '"')
      is_quoted = !is_quoted;
    else if (c != separator || is_quoted)
      fields.back() += c;
    else if (separator != ' ' || !fields.back().empty())
      fields.emplace_back();
  std::ranges::transform(fields, fields.begin(), trimmed);
  return fields;
}

/// Without the empty fields at the end.
Fields split(const std::string &line, char separator) {
  Fields fields = all_fields(line, separator);
  while (!fields.empty() && fields.back().empty())
    fields.pop_back();
  return fields;
}

/// A comma comes late, since it may be a decimal sign.
char separator_of(const std::string &row) {
  const std::string text = trimmed(row);
  for (const char separator : {';', '|', '\t', ','})
    if (text.find(separator) != std::string::npos)
      return separator;
  return ' ';
}

bool is_number(const std::string &field) {
  return std::ranges::any_of(field, [](unsigned char c) { return std::isdigit(c); }) &&
         field.find_first_not_of("0123456789+-.,eE \u2212") == std::string::npos;
}

/// What a spreadsheet writes for a formula that failed also starts with "#".
bool is_comment(const std::string &line) {
  return line.starts_with('#') &&
         std::ranges::none_of(std::array{"#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"},
                              [&](const char *fault) { return line.starts_with(fault); });
}

/// A row whose first value is faulty still has the width of the header above it.
bool is_first_row(const std::string &line, const std::string &above) {
  const char separator = separator_of(line);
  const Fields fields = split(line, separator);
  if (fields.size() < 2 || is_comment(line))
    return false;
  return is_number(*std::ranges::find_if_not(fields, &std::string::empty)) ||
         (separator != ' ' && is_number(fields.back()) && fields.size() == split(above, separator).size());
}

class TableReader {
public:
  TableReader(const std::filesystem::path &file, std::string wanted)
      : file_(file.string()), wanted_(std::move(wanted)) {
    std::istringstream text(read_text_file(file, largest_file));
    Line line{0}, above{0};
    while (std::getline(text, line.text)) {
      ++line.number;
      if (line.text.find_first_not_of(" \t,;\"") == std::string::npos)
        continue;
      if (separator_ == 0 && is_first_row(line.text, above.text))
        read_header(above, line);
      // Titles come before the header. NumPy writes the header as a comment.
      if (separator_ != 0 && !is_comment(line.text))
        read_row(line);
      else if (!is_comment(line.text) || above.number == 0 || above.text.starts_with('#'))
        above = line;
    }
    if (separator_ == 0)
      throw input_error(
          fmt::format("{}: holds no row of numbers. Expected a header line and rows of at least two "
                      "numbers, separated by commas.",
                      file_));
  }

  NumberTable table;

private:
  Error fault(const Line &line, const std::string &cause) const {
    return input_error(fmt::format("{}:{}: {}", file_, line.number, cause));
  }

  void read_header(const Line &header, const Line &first_row) {
    if (header.number == 0)
      throw fault(first_row, "is the first line, and holds numbers. Put the names of the columns above it.");
    if (!is_utf8(header.text))
      throw fault(header, "has a character that is not UTF-8. Save the file as UTF-8.");
    separator_ = separator_of(first_row.text);
    table.names = split(header.text.substr(header.text.starts_with('#') ? 1 : 0), separator_);
    // A first column without a name is empty, or holds the row numbers of pandas or R.
    n_unnamed_ = std::ranges::find_if_not(table.names, &std::string::empty) - table.names.begin();
    table.names.erase(table.names.begin(), table.names.begin() + n_unnamed_);
    if (table.names.size() < 2)
      throw fault(header,
                  "expected a header of at least two names, separated like the numbers below it. Write "
                  "numbers with a decimal point.");
    std::set<std::string> seen;
    for (const std::string &name : table.names)
      if (!seen.insert(name).second)
        throw fault(header, fmt::format("the column \"{}\" is repeated. Give each its own name.", name));
    table.columns.resize(table.names.size());
    for (std::size_t i = 0; i < table.names.size(); ++i)
      if (wanted_.empty() || table.names[i] == wanted_ || i == table.time_column())
        read_columns_.push_back(i);
  }

  void read_row(const Line &line) {
    const std::size_t width = n_unnamed_ + table.names.size();
    const std::size_t n_places = all_fields(line.text, separator_).size();
    Fields fields = split(line.text, separator_);
    if (separator_ != ' ' && n_places >= width && fields.size() < width) {
      fields.resize(width);
      places_with_blank_end_ = n_places;
    }
    // A decimal comma can fill a blank last column, and then shows only in the number of separators.
    most_places_ = std::max(most_places_, n_places);
    if (places_with_blank_end_ && most_places_ > *places_with_blank_end_)
      throw fault(line,
                  "and an earlier row have different numbers of separators. Give each row the same, and "
                  "write numbers with a decimal point.");
    if (fields.size() != width)
      throw fault(
          line, fmt::format("has {} values, but the header has {} names. Fill each column, and write numbers "
                            "with a decimal point.",
                            fields.size(), width));
    for (const std::size_t i : read_columns_)
      try {
        table.columns[i].push_back(parse_quantity(fields[n_unnamed_ + i], ""));
      } catch (const Error &error) {
        throw fault(line, fmt::format("{} {}", table.names[i], error.what()));
      }
  }

  std::string file_, wanted_;
  std::vector<std::size_t> read_columns_;
  std::size_t most_places_ = 0;
  std::optional<std::size_t> places_with_blank_end_;
  char separator_ = 0; ///< Known from the first row on.
  std::ptrdiff_t n_unnamed_ = 0;
};

} // namespace

std::size_t NumberTable::time_column() const {
  const auto is_time = [](const std::string &name) {
    std::string word = name.substr(0, name.find_first_of(" _[(/"));
    std::ranges::transform(word, word.begin(), [](unsigned char c) { return std::tolower(c); });
    // T alone, or T_a, may be a tension.
    return word == "time" || (word == "t" && name[0] == 't');
  };
  return (std::ranges::find_if(names, is_time) - names.begin()) % names.size();
}

NumberTable read_number_table(const std::filesystem::path &file, const std::string &wanted) {
  return TableReader(file, wanted).table;
}

} // namespace heart_em
