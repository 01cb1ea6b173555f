#include "io/files.h"

#include "base/error.h"

#include <algorithm>
#include <cstring>
#include <fcntl.h>
#include <fmt/format.h>
#include <fstream>
#include <iconv.h>
#include <unistd.h>
#include <utility>

namespace heart_em {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

Error write_error(const fs::path &path, int cause) {
  const bool is_full = cause == ENOSPC || cause == EDQUOT || cause == EFBIG;
  return run_error(fmt::format("cannot write {}: {}. {}", path.string(), std::strerror(cause),
                               is_full ? "Free some space, or write to another disk."
                                       : "Check the path and its permissions, or write elsewhere."));
}

/// Where a byte-order mark or the zeros round a first ASCII character show a wide encoding, its name.
const char *wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv))
    return "UTF-32";
  if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff"))
    return "UTF-16";
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
    return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
  return nullptr;
}

std::string to_utf8(std::string bytes, const fs::path &path) {
  const char *encoding = wide_encoding(bytes);
  if (!encoding)
    return bytes;
  std::string text(2 * bytes.size(), '\0');
  char *from = bytes.data(), *to = text.data();
  std::size_t unread = bytes.size(), room = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) != -1) {
    iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);
  }
  if (unread > 0)
    throw input_error(fmt::format("{}: starts as {} text, but cannot be read as that. Save it as UTF-8.",
                                  path.string(), encoding));
  text.resize(text.size() - room);
  return text;
}

std::string with_plain_line_ends(std::string text) {
  if (text.find('\r') == std::string::npos)
    return text;
  std::string result;
  char previous = 0;
  for (const char c : text) {
    if (c != '\n' || previous != '\r')
      result += c == '\r' ? '\n' : c;
    previous = c;
  }
  return result;
}

/// A pipe has no size, so it is read up to the limit.
std::string read_bytes(const fs::path &path, std::size_t max_bytes) {
  std::error_code is_pipe;
  const std::size_t size = fs::file_size(path, is_pipe);
  std::ifstream in(path, std::ios::binary);
  std::string bytes;
  bytes.reserve(size <= max_bytes ? size : 0);
  for (char block[1 << 14]; (is_pipe || size <= max_bytes) && in && bytes.size() <= max_bytes;)
    bytes.append(block, in.read(block, sizeof block).gcount());
  if (!in.is_open() || in.bad())
    throw input_error(fmt::format("cannot read {}: {}.", path.string(), std::strerror(errno)));
  if ((is_pipe ? bytes.size() : size) > max_bytes)
    throw input_error(fmt::format("{}: is larger than the limit of {} bytes. Is it the right file?",
                                  path.string(), max_bytes));
  return bytes;
}

} // namespace

OutputFile::OutputFile(fs::path path, Mode mode) : path_(std::move(path)) {
  std::error_code error;
  if (path_.has_parent_path() && !fs::is_directory(path_.parent_path(), error))
    fs::create_directories(path_.parent_path(), error);
  if (error)
    throw write_error(path_, error.value());
  descriptor_ =
      open(path_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | (mode == Mode::append ? O_APPEND : O_TRUNC), 0666);
  if (descriptor_ < 0)
    throw write_error(path_, errno);
}

OutputFile::~OutputFile() {
  if (descriptor_ >= 0)
    ::close(descriptor_);
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const auto written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0)
      bytes.remove_prefix(written);
    else if (errno != EINTR)
      throw write_error(path_, errno);
  }
}

void OutputFile::truncate(std::size_t size) {
  if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0)
    throw write_error(path_, errno);
}

void OutputFile::close() {
  if (::close(std::exchange(descriptor_, -1)) != 0)
    throw write_error(path_, errno);
}

void write_atomically(const fs::path &path, std::string_view content) {
  const fs::path draft = path.string() + ".part";
  std::error_code error;
  try {
    OutputFile file(draft);
    file.write(content);
    file.close();
    fs::rename(draft, path, error);
    if (error)
      throw write_error(path, error.value());
  } catch (const Error &) {
    fs::remove(draft, error);
    throw;
  }
}

std::string read_text_file(const fs::path &path, std::size_t max_bytes) {
  if (const std::string cause = why_missing(path); !cause.empty())
    throw input_error(cause);
  if (fs::is_directory(path))
    throw input_error(fmt::format("{} is a folder; name a file.", path.string()));
  std::string text = with_plain_line_ends(to_utf8(read_bytes(path, max_bytes), path));
  if (std::ranges::any_of(text, [](unsigned char c) { return c < '\t'; }))
    throw input_error(fmt::format("{}: holds binary data, not text. Is it the right file?", path.string()));
  for (constexpr auto mark = "\xef\xbb\xbf"sv; text.starts_with(mark);)
    text.erase(0, mark.size());
  return text;
}

std::string why_missing(const fs::path &path) {
  std::error_code error;
  if (fs::exists(path, error))
    return {};
  if (error)
    return fmt::format("\"{}\" cannot be reached: {}.", path.string(), error.message());
  const fs::path folder = path.has_parent_path() ? path.parent_path() : ".";
  if (!fs::is_directory(folder, error))
    return fmt::format("\"{}\" does not exist, nor does its folder. Check the path.", path.string());
  std::vector<std::string> names;
  for (const auto &entry : fs::directory_iterator(folder, error))
    if (entry.path().filename() != path.filename())
      names.push_back(entry.path().filename());
  std::ranges::sort(names);
  const std::string hint = suggestion(path.filename().string(), names);
  const bool helps = !names.empty() && hint.size() < 200;
  return fmt::format("\"{}\" does not exist. {}", path.string(), helps ? hint : "Check the path.");
}

} // namespace heart_em
