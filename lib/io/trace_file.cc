#include "io/trace_file.h"

#include "base/error.h"

#include <charconv>
#include <fmt/format.h>
#include <fstream>

namespace heart_em {
namespace {

std::string csv_field(const std::string &name) {
  if (name.find_first_of(",\"\r\n") == std::string::npos)
    return name;
  std::string field = "\"";
  for (const char c : name)
    field.append(c == '"' ? 2 : 1, c);
  return field + '"';
}

std::string header(const std::vector<std::string> &columns) {
  std::string line;
  for (const std::string &name : columns)
    line += (line.empty() ? "" : ",") + csv_field(name);
  return line + "\n";
}

/// The bytes of the header and of the whole rows up to `time`; 0 if there is no header yet.
std::size_t bytes_until(const std::filesystem::path &path, const std::string &header, double time,
                        std::optional<double> &last_time) {
  std::ifstream in(path, std::ios::binary);
  std::string line(header.size(), '\0');
  in.read(line.data(), static_cast<std::streamsize>(line.size()));
  line.resize(in.gcount());
  if (!header.starts_with(line))
    throw input_error(
        fmt::format("{} has other columns than this run, and cannot be continued. Write to another folder.",
                    path.string()));
  if (line != header)
    return 0;
  std::size_t size = header.size();
  while (std::getline(in, line) && !in.eof()) {
    double first = 0;
    if (std::from_chars(line.data(), line.data() + line.size(), first).ec != std::errc() || first > time)
      break;
    size += line.size() + 1;
    last_time = first;
  }
  return size;
}

} // namespace

TraceFile::TraceFile(const std::filesystem::path &path, const std::vector<std::string> &columns,
                     std::optional<double> keep_until)
    : n_columns_(columns.size()),
      file_(path, keep_until ? OutputFile::Mode::append : OutputFile::Mode::replace) {
  const std::size_t kept = keep_until ? bytes_until(path, header(columns), *keep_until, last_kept_) : 0;
  if (keep_until)
    file_.truncate(kept);
  if (kept == 0)
    file_.write(header(columns));
}

void TraceFile::write(std::span<const double> row) {
  if (row.size() != n_columns_)
    throw std::logic_error("a row of traces does not match the columns");
  file_.write(fmt::format("{}\n", fmt::join(row, ",")));
}

} // namespace heart_em
