#include "mesh_io/scanner.h"

#include "io/files.h"
#include "mesh_io/limits.h"

#include <algorithm>
#include <charconv>
#include <fmt/format.h>
#include <fstream>
#include <limits>
#include <utility>

namespace heart_em {
namespace {

bool is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\r';
}

template <typename T>
bool parse(std::string_view word, T &value) {
  if (word.starts_with('+'))
    word.remove_prefix(1);
  const auto [end, fault] = std::from_chars(word.begin(), word.end(), value);
  return fault == std::errc() && end == word.end();
}

/// The start of a word, fit for a terminal.
std::string shown(std::string_view word) {
  std::string text(word.substr(0, 24));
  std::ranges::replace_if(
      text, [](char c) { return c < ' ' || c > '~'; }, '?');
  return text;
}

} // namespace

std::string bytes_of(const std::filesystem::path &file, std::size_t most) {
  std::error_code fault;
  const std::size_t size = std::filesystem::file_size(file, fault);
  if (!fault && size > largest_mesh_file)
    throw input_error(fmt::format("{}: is larger than the limit of {} GiB. Give a coarser mesh.",
                                  file.string(), largest_mesh_file >> 30));
  std::string bytes(fault ? 0 : std::min(size, most), '\0');
  if (fault || !std::ifstream(file, std::ios::binary).read(bytes.data(), std::ssize(bytes)))
    throw input_error(fmt::format(
        "{}: cannot be read. Check that the file is there and that you may read it.", file.string()));
  return bytes;
}

bool parse_number(std::string_view word, double &value) {
  return parse(word, value);
}

Scanner::Scanner(const std::filesystem::path &file) : Scanner(file, bytes_of(file, 0)) {
  text_ = read_text_file(file, largest_mesh_file);
}

Scanner::Scanner(std::filesystem::path file, std::string content, std::size_t first_line)
    : file_(std::move(file)), text_(std::move(content)), first_line_(first_line) {}

bool Scanner::at_end_of_line() {
  while (position_ < text_.size() && is_blank(text_[position_]))
    ++position_;
  return position_ == text_.size() || text_[position_] == '\n' || text_[position_] == '#';
}

bool Scanner::at_end() {
  while (at_end_of_line() && position_ < text_.size())
    skip_line();
  return position_ == text_.size();
}

Scanner &Scanner::in_row() {
  if (at_end_of_line())
    throw error("the row ends early. The file is cut short or damaged; save it again.");
  return *this;
}

void Scanner::skip_line() {
  rest_of_line();
}

std::string_view Scanner::rest_of_line() {
  const std::size_t end = std::min(text_.find('\n', position_), text_.size());
  const std::size_t start = std::exchange(position_, std::min(end + 1, text_.size()));
  return std::string_view(text_).substr(start, end - start);
}

void Scanner::skip_past(std::string_view text) {
  const std::size_t start = text_.find(text, position_);
  if (start == std::string::npos)
    throw ends_early();
  position_ = start + text.size();
}

std::string_view Scanner::word() {
  if (at_end())
    throw ends_early();
  const std::size_t start = position_;
  while (position_ < text_.size() && !is_blank(text_[position_]) && text_[position_] != '\n')
    ++position_;
  return std::string_view(text_).substr(start, position_ - start);
}

double Scanner::real() {
  const std::string_view text = word();
  double value = 0;
  if (!parse(text, value))
    throw error(fmt::format("expected a number, found \"{}\". {}", shown(text),
                            text.find(',') == text.npos
                                ? "Mend the file, or save it again."
                                : "Write numbers with a decimal point, and blanks between them."));
  return value;
}

std::int64_t Scanner::integer() {
  const std::string_view text = word();
  if (std::int64_t value = 0; parse(text, value))
    return value;
  if (double value = 0; parse(text, value) && value == std::round(value) && std::abs(value) < 1e15)
    return static_cast<std::int64_t>(value);
  throw error(
      fmt::format("expected a whole number, found \"{}\". Mend the file, or save it again.", shown(text)));
}

Index Scanner::count(std::int64_t value) const {
  if (const std::size_t room = text_.size() - position_;
      std::uint64_t(value) > room || value > most_mesh_items)
    throw error(why_too_many(value, room));
  return static_cast<Index>(value);
}

int Scanner::label(std::int64_t value) const {
  if (!std::in_range<int>(value))
    throw error(fmt::format("the label {} is too large. Use labels below two billion.", value));
  return static_cast<int>(value);
}

Index Scanner::point() {
  const std::int64_t value = integer();
  if (value < 0 || value > most_mesh_items)
    throw error(fmt::format("there is no node {}. Mend the file, or save it again.", value));
  return static_cast<Index>(value);
}

Error Scanner::error(const std::string &message) const {
  const auto line = std::ranges::count(std::string_view(text_).substr(0, position_), '\n') + first_line_;
  return input_error(fmt::format("{}:{}: {}", file_.string(), line, message));
}

Error Scanner::ends_early() const {
  return error("the file ends early. It is cut short or damaged; save it again.");
}

bool Numbering::add(std::int64_t number) {
  if (find(number) >= 0)
    return false;
  if (n_consecutive_ == 0)
    first_ = number;
  if (others_.empty() && std::uint64_t(number) - std::uint64_t(first_) == std::uint64_t(n_consecutive_))
    ++n_consecutive_;
  else
    others_.emplace(number, n_consecutive_ + others_.size());
  return true;
}

Index Numbering::find(std::int64_t number) const {
  if (const auto offset = std::uint64_t(number) - std::uint64_t(first_);
      offset < std::uint64_t(n_consecutive_))
    return static_cast<Index>(offset);
  const auto entry = others_.find(number);
  return entry == others_.end() ? -1 : entry->second;
}

void Numbering::add_node(std::int64_t number, const Scanner &in) {
  if (!add(number))
    throw in.error(fmt::format("node {} is given twice. Number the nodes anew.", number));
}

Index Numbering::node(std::int64_t number, const Scanner &in) const {
  const Index place = find(number);
  if (place < 0)
    throw in.error(
        fmt::format("there is no node {}; the nodes start at {}, and there are {}. Check that nodes "
                    "and elements belong together.",
                    number, first_, n_consecutive_ + others_.size()));
  return place;
}

} // namespace heart_em
