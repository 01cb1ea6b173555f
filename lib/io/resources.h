#pragma once

#include <chrono>
#include <string>
#include <utility>
#include <vector>

namespace heart_em {

/// Wall time since it was made.
class Stopwatch {
public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// The wall time that this rank has spent in each named part of a run.
class Timings {
public:
  /// Runs `work`, adds its time to the part, and returns its result.
  template <typename Work>
  decltype(auto) measure(const std::string &part, Work &&work) {
    const Lap lap{*this, index(part)};
    return std::forward<Work>(work)();
  }

  void add(const std::string &part, double seconds) { parts_[index(part)].second += seconds; }
  /// 0 for a part that has not run.
  double seconds(const std::string &part) const;
  /// Names and seconds, in the order of first use.
  const std::vector<std::pair<std::string, double>> &parts() const { return parts_; }

private:
  struct Lap {
    Timings &timings;
    std::size_t part;
    Stopwatch watch{};
    ~Lap() { timings.parts_[part].second += watch.seconds(); }
  };
  std::size_t index(const std::string &part);

  std::vector<std::pair<std::string, double>> parts_;
};

/// The most resident memory that this process has held, in units of 2^20 bytes.
double peak_memory_mb();

} // namespace heart_em
