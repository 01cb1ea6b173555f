#include "heart/input.h"

#include "heart/applicability.h"
#include "io/log.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

/// The activation times of a beat are read when it ends, and are gone a moment later.
void round_period(TimeSettings &time, Log &log) {
  const double fewest_steps = std::ceil(TimeSettings::shortest_period / time.step - 1e-6);
  const double period = std::max(std::round(time.period / time.step), fewest_steps) * time.step;
  if (std::abs(period - time.period) > 1e-6 * time.step) {
    time.period = std::max(period, TimeSettings::shortest_period);
    log.print(fmt::format("time.period is rounded to {:g} s, a multiple of time.step.", period));
  }
}

void delay_lumped_ventricles(double av_delay, const ParameterFile &file, CirculationSettings &loop) {
  for (const int chamber : {circulation::LV, circulation::RV})
    if (!file.given(fmt::format("circulation.{}.onset", circulation::chamber_names[chamber])))
      loop.chambers[chamber].onset = av_delay;
}

} // namespace

Input::Input(const Communicator &ranks, const std::filesystem::path &path,
             const std::vector<std::string> &overrides) {
  Log log(ranks.is_root());
  ranks.together([&] { file.emplace(declarations(settings), path, overrides); });
  if (const auto orphans = Applicability(settings).orphans(*file); !orphans.empty()) {
    log.print(fmt::format("Left out with what was removed: {}.", fmt::join(orphans, ", ")));
    settings = {};
    ranks.together([&] { file.emplace(declarations(settings), path, overrides, orphans); });
  }
  if (file->order("time.beats") > file->order("time.end"))
    settings.time.end.reset();
  else
    settings.time.beats.reset();
  if (const auto &tissue = settings.electrophysiology) {
    round_period(settings.time, log);
    if (tissue->av_delay && settings.circulation)
      delay_lumped_ventricles(*tissue->av_delay, *file, *settings.circulation);
  }
  Applicability(settings).refuse_idle_settings(*file);
}

} // namespace heart_em
