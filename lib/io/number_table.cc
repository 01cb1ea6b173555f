#include "io/number_table.h"

#include "base/error.h"
#include "base/quantity.h"
#include "io/files.h"

#include <boost/algorithm/string/trim.hpp>
#include <boost/tokenizer.hpp>
#include <fmt/format.h>
#include <sstream>

namespace heart_em {
namespace {

constexpr std::size_t largest_file = std::size_t(32) << 20;

std::vector<std::string> split(const std::string &line, char separator) {
  using Separator = boost::escaped_list_separator<char>;
  std::vector<std::string> fields;
  for (const std::string &field : boost::tokenizer<Separator>(line, Separator("", {separator}, "\"")))
    fields.push_back(boost::trim_copy(field));
  while (!fields.empty() && fields.back().empty())
    fields.pop_back();
  return fields;
}

} // namespace

NumberTable read_number_table(const std::filesystem::path &file) {
  std::istringstream text(read_text_file(file, largest_file));
  NumberTable table;
  char separator = 0;
  std::string line;
  for (int number = 1; std::getline(text, line); ++number) {
    if (line.find_first_not_of(" \t,;") == std::string::npos || line.starts_with('#'))
      continue;
    const auto fault = [&](const std::string &cause) {
      return input_error(fmt::format("{}:{}: {}", file.string(), number, cause));
    };
    if (!separator) {
      const std::size_t first = line.find_first_of(",;\t");
      if (first == std::string::npos)
        throw fault(
            "expected a header of at least two names, separated by commas. Start other lines with #.");
      separator = line[first];
      table.names = split(line, separator);
      table.columns.resize(table.names.size());
      continue;
    }
    const std::vector<std::string> fields = split(line, separator);
    if (fields.size() != table.names.size())
      throw fault(
          fmt::format("has {} values, but the header has {} names. Write numbers with a decimal point.",
                      fields.size(), table.names.size()));
    for (std::size_t i = 0; i < fields.size(); ++i)
      try {
        table.columns[i].push_back(parse_quantity(fields[i], ""));
      } catch (const Error &error) {
        throw fault(fmt::format("{} {}", table.names[i], error.what()));
      }
  }
  if (table.names.empty())
    throw input_error(
        fmt::format("{}: is empty. Expected a header line and rows of numbers.", file.string()));
  return table;
}

} // namespace heart_em
