#include "io/resources.h"

#include <algorithm>
#include <sys/resource.h>

namespace heart_em {

double Timings::seconds(const std::string &part) const {
  const auto found = std::ranges::find(parts_, part, &std::pair<std::string, double>::first);
  return found == parts_.end() ? 0 : found->second;
}

std::size_t Timings::index(const std::string &part) {
  const std::size_t i =
      std::ranges::find(parts_, part, &std::pair<std::string, double>::first) - parts_.begin();
  if (i == parts_.size())
    parts_.emplace_back(part, 0);
  return i;
}

double peak_memory_mb() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

} // namespace heart_em
