#include "io/output_folder.h"

#include "base/error.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

namespace heart_em {
namespace {

// Checkpoints go first, so that a run killed while clearing cannot resume into missing traces.
constexpr std::array results{"checkpoints",   "traces.csv",      "summary.json",    "fields",
                             "failure",       "log.txt",         "pv_loops.png",    "report.html",
                             "rounds",        "calibrated.yaml", "calibration.csv", "report_figures",
                             "biomarkers.csv"};

} // namespace

OutputFolder::OutputFolder(std::filesystem::path path, bool may_hold_results) : path_(std::move(path)) {
  std::error_code error;
  std::filesystem::create_directories(path_, error);
  if (!error)
    lock_ = ::open((path_ / ".lock").c_str(), O_CREAT | O_RDWR | O_CLOEXEC, 0666);
  if (lock_ < 0)
    throw run_error(fmt::format("{}: cannot write there: {}. Choose another folder with --output.",
                                path_.string(), error ? error.message() : std::strerror(errno)));
  std::string obstacle;
  // Some cluster file systems have no locks. Only a lock that another run holds is a reason to stop.
  if (::flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    obstacle = "another run is writing there. Wait for it, or choose another folder with --output.";
  for (const char *name : results)
    if (obstacle.empty() && !may_hold_results && std::filesystem::exists(path_ / name, error))
      obstacle = fmt::format(
          "it already holds results ({}). Continue them with --resume, replace them with --overwrite, "
          "or choose another folder with --output.",
          name);
  if (!obstacle.empty()) {
    ::close(lock_);
    throw input_error(fmt::format("{}: {}", path_.string(), obstacle));
  }
}

OutputFolder::~OutputFolder() {
  ::close(lock_);
}

void OutputFolder::check_fresh() const {
  const auto holds = [&](const char *name) {
    std::error_code ignored;
    return std::filesystem::exists(path_ / name, ignored);
  };
  if (holds("rounds") || holds("calibrated.yaml"))
    throw input_error(
        fmt::format("{}: holds a calibration, and no run to resume. Choose another folder with --output.",
                    path_.string()));
  if (const auto *name = std::ranges::find_if(results, holds);
      name != results.end() && !holds("params.resolved.yaml"))
    throw input_error(fmt::format("{}: holds no run to resume, and a new one would remove its {}. Choose "
                                  "another folder with --output.",
                                  path_.string(), *name));
}

void OutputFolder::check_spared(const std::vector<std::filesystem::path> &inputs) const {
  for (const std::filesystem::path &input : inputs) {
    std::error_code ignored;
    const auto inside = std::filesystem::relative(input, path_, ignored);
    if (!inside.empty() && std::ranges::count(results, inside.begin()->string()) > 0)
      throw input_error(fmt::format("{}: replacing its results would remove the input {}. Choose another "
                                    "folder with --output.",
                                    path_.string(), input.string()));
  }
}

void OutputFolder::clear() const {
  for (const char *name : results)
    if (std::error_code error; std::filesystem::remove_all(path_ / name, error), error)
      throw run_error(fmt::format("{}: cannot remove it: {}.", (path_ / name).string(), error.message()));
}

} // namespace heart_em
