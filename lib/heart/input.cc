#include "heart/input.h"

#include "heart/applicability.h"
#include "io/log.h"

#include <fmt/format.h>

namespace heart_em {

Input::Input(const Communicator &ranks, const std::filesystem::path &path,
             const std::vector<std::string> &overrides) {
  ranks.together([&] { file.emplace(declarations(settings), path, overrides); });
  if (file->order("time.beats") > file->order("time.end"))
    settings.time.end.reset();
  else
    settings.time.beats.reset();
  // The activation times of a beat are read when it ends, and are gone a moment later.
  TimeSettings &time = settings.time;
  if (const double period = std::round(time.period / time.step) * time.step;
      settings.electrophysiology && std::abs(period - time.period) > 1e-6 * time.step) {
    time.period = period;
    Log(ranks.is_root())
        .print(fmt::format("time.period is rounded to {:g} s, a multiple of time.step.", period));
  }
  Applicability(settings).refuse_idle_settings(*file);
}

} // namespace heart_em
