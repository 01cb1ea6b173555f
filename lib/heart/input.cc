#include "heart/input.h"

#include "heart/applicability.h"

namespace heart_em {

Input::Input(const Communicator &ranks, const std::filesystem::path &path,
             const std::vector<std::string> &overrides) {
  ranks.together([&] { file.emplace(declarations(settings), path, overrides); });
  if (file->order("time.beats") > file->order("time.end"))
    settings.time.end.reset();
  else
    settings.time.beats.reset();
  Applicability(settings).refuse_idle_settings(*file);
}

} // namespace heart_em
