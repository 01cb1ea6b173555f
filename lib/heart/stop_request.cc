#include "heart/stop_request.h"

#include <atomic>
#include <csignal>

namespace heart_em {
namespace {

enum Reason { none, wall_time, stop_file, signalled };

std::atomic<bool> got_signal = false;

void note_signal(int) {
  got_signal = true;
}

} // namespace

StopRequest::StopRequest(const Communicator &ranks, const std::filesystem::path &folder,
                         std::optional<double> wall_time_limit)
    : ranks_(ranks), stop_file_(folder / "STOP"), wall_time_limit_(wall_time_limit) {
  for (const int signal : {SIGTERM, SIGUSR1})
    std::signal(signal, note_signal);
}

std::optional<std::string> StopRequest::poll() const {
  Reason reason = got_signal ? signalled : none;
  if (std::error_code ignored; ranks_.is_root() && std::filesystem::remove(stop_file_, ignored))
    reason = stop_file;
  if (reason == none && wall_time_limit_ && clock_.seconds() > *wall_time_limit_)
    reason = wall_time;
  switch (static_cast<int>(ranks_.max(reason))) {
  case wall_time:
    return "the wall time is up";
  case stop_file:
    return "a STOP file was found";
  case signalled:
    return "a signal came";
  default:
    return std::nullopt;
  }
}

} // namespace heart_em
