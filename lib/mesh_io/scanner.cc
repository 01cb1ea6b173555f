#include "mesh_io/scanner.h"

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

Scanner::Scanner(std::filesystem::path file) : file_(std::move(file)) {
  std::error_code fault;
  const auto size = std::filesystem::file_size(file_, fault);
  if (!fault)
    text_.resize(size);
  if (fault || !std::ifstream(file_, std::ios::binary).read(text_.data(), std::ssize(text_)))
    throw input_error(fmt::format(
        "{}: cannot be read. Check that the file is there and that you may read it.", file_.string()));
  if (constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF"; text_.starts_with(byte_order_mark))
    position_ = byte_order_mark.size();
}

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
    throw error(
        fmt::format("expected a number, found \"{}\". Mend the file, or save it again.", shown(text)));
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
  if (!std::in_range<Index>(value) || std::size_t(value) > text_.size() - position_)
    throw error(
        fmt::format("announces {} items, which the file cannot hold. It is cut short or damaged; save "
                    "it again.",
                    value));
  return static_cast<Index>(value);
}

int Scanner::label(std::int64_t value) const {
  if (!std::in_range<int>(value))
    throw error(fmt::format("the label {} is too large. Use labels below two billion.", value));
  return static_cast<int>(value);
}

Error Scanner::error(const std::string &message) const {
  const auto line = std::ranges::count(std::string_view(text_).substr(0, position_), '\n') + 1;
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
