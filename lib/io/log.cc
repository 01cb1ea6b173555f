#include "io/log.h"

#include <cmath>
#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace heart_em {
namespace {

constexpr double seconds_between_rewrites = 0.1;
constexpr double seconds_between_lines = 5;
constexpr std::string_view clear_line = "\r\x1b[K";

/// A line that wraps cannot be rewritten.
std::string_view fitted(std::string_view line, std::FILE *terminal) {
  winsize size{};
  const bool known = ioctl(fileno(terminal), TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  return known ? line.substr(0, size.ws_col - 1) : line;
}

/// Open MPI gives its ranks a terminal even when its own output goes to a file.
bool reaches_a_terminal(std::FILE *stream) {
  std::error_code hidden;
  const auto launcher_output =
      std::filesystem::read_symlink(fmt::format("/proc/{}/fd/1", getppid()), hidden).string();
  const bool is_redirected = stream == stdout && std::getenv("OMPI_COMM_WORLD_SIZE") && !hidden &&
                             !launcher_output.starts_with("/dev/pts/") &&
                             !launcher_output.starts_with("/dev/tty");
  return isatty(fileno(stream)) != 0 && !is_redirected;
}

/// Users' text must not steer the terminal.
std::string printable_lines(std::string_view text) {
  std::string lines;
  for (const unsigned char c : text)
    lines += c < ' ' && c != '\n' ? ' ' : static_cast<char>(c);
  return lines.ends_with('\n') ? lines : lines + '\n';
}

} // namespace

Log::Log(bool speaks, std::FILE *terminal)
    : speaks_(speaks), terminal_(terminal), rewrites_(reaches_a_terminal(terminal)) {}

Log::~Log() {
  if (progress_is_shown_)
    show("\n");
}

void Log::copy_to(const std::filesystem::path &file, OutputFile::Mode mode) {
  if (speaks_)
    file_.emplace(file, mode).write(std::exchange(backlog_, {}));
}

void Log::print(std::string_view text) {
  if (!speaks_)
    return;
  if (std::exchange(progress_is_shown_, false))
    show(clear_line);
  const std::string lines = printable_lines(text);
  show(lines);
  record(lines);
}

void Log::print_to_file(std::string_view text) {
  if (speaks_)
    record(printable_lines(text));
}

void Log::progress(double done, std::string_view status) {
  if (!speaks_)
    return;
  const bool is_first = !done_at_start_;
  if (!done_at_start_) {
    done_at_start_ = done;
    clock_ = {};
  }
  const double now = clock_.seconds(), gained = done - *done_at_start_;
  const bool line_is_due = is_first || done >= 1 || now >= recorded_at_ + seconds_between_lines;
  if (!line_is_due && !(rewrites_ && now >= shown_at_ + seconds_between_rewrites))
    return;

  std::string line = fmt::format("{:3.0f} %  {}", std::floor(100 * done), status);
  if (gained > 0 && done < 1)
    line += fmt::format("  {} left", format_duration(now * (1 - done) / gained));
  show(rewrites_ ? fmt::format("{}{}", clear_line, fitted(line, terminal_)) : line + "\n");
  progress_is_shown_ = rewrites_;
  shown_at_ = now;
  if (line_is_due) {
    record(line + "\n");
    recorded_at_ = now;
  }
}

void Log::show(std::string_view text) {
  std::fwrite(text.data(), 1, text.size(), terminal_);
  std::fflush(terminal_);
}

void Log::record(std::string_view text) {
  try {
    if (file_)
      file_->write(text);
    else
      backlog_ += text;
  } catch (const Error &error) {
    failure_ = error;
  }
}

void Log::check_file() const {
  if (failure_)
    throw Error(*failure_);
}

std::string format_duration(double seconds) {
  const long whole = std::lround(seconds);
  if (whole < 60)
    return fmt::format("{} s", whole);
  if (whole < 3600)
    return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

} // namespace heart_em
