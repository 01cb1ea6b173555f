#include "io/resources.h"

#include <algorithm>
#include <fstream>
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
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;)
    if (double kilobytes = 0; word == "VmHWM:" && status >> kilobytes)
      return kilobytes / 1024;
  // Second best, as it includes the peak of the program that started this one.
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

} // namespace heart_em
