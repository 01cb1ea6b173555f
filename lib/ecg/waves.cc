#include "ecg/waves.h"

#include "base/scalar.h"
#include "base/units.h"

#include <algorithm>
#include <numbers>
#include <optional>
#include <vector>

// The waves are found in all leads at once, as in an ECG machine's global measurements.
namespace heart_em::ecg {
namespace {

using units::ms;
using Signal = std::vector<double>;

constexpr double longest_step = 4 * ms;
/// A wave of depolarisation lasts while the signal changes at this share of its quickest, or does so again
/// within the pause.
constexpr double qrs_share = 0.04, p_share = 0.08, longest_pause = 16 * ms;
/// A later lobe belongs to the T wave if it reaches this share of its peak.
constexpr double lobe_share = 0.15;
/// Smaller waves than these count as absent [mV].
constexpr double least_qrs = 1e-4, least_share_of_qrs = 0.005;
/// The signal rests if it stays for this long within this share of its largest swing.
constexpr double least_rest = 60 * ms, resting_share = 0.002;

/// The root mean square of the eight independent leads.
double size_of(const Leads &leads) {
  double sum = square(leads[0]) + square(leads[1]);
  for (const double chest : std::span(leads).last(6))
    sum += square(chest);
  return std::sqrt(sum / 8);
}

Leads difference(const Leads &a, const Leads &b) {
  Leads result;
  std::ranges::transform(a, b, result.begin(), std::minus());
  return result;
}

/// Tissue with another resting potential drives a steady current of injury, which an ECG machine filters out.
/// It shows where the signal has come to rest by the end of the beat.
std::vector<Leads> without_baseline(std::span<const Leads> samples, double step) {
  std::vector<Leads> result(samples.begin(), samples.end());
  const auto n_resting = std::min<std::size_t>(std::lround(least_rest / step), samples.size());
  const auto largest_swing = [&](std::span<const Leads> part) {
    double largest = 0;
    for (const Leads &leads : part)
      largest = std::max(largest, size_of(difference(leads, samples.back())));
    return largest;
  };
  if (largest_swing(samples.last(n_resting)) < resting_share * largest_swing(samples))
    for (Leads &leads : result)
      leads = difference(leads, samples.back());
  return result;
}

/// Its first and last sample.
struct Wave {
  std::size_t onset, end;
};

class Beat {
public:
  Beat(std::span<const Leads> samples, double step) : samples_(samples), step_(step) {
    for (std::size_t i = 0; i + 1 < samples.size(); ++i) {
      sizes_.push_back(size_of(samples[i]));
      changes_.push_back(size_of(difference(samples[i + 1], samples[i])));
    }
  }

  double in_ms(double steps) const { return steps * step_ / ms; }
  double height(const Wave &wave) const { return sizes_[peak(sizes_, wave.onset, wave.end)]; }

  /// The quickest wave before sample `end`, unless it runs up to there.
  std::optional<Wave> depolarisation(std::size_t end, double share) const {
    if (end == 0)
      return {};
    const std::size_t quickest = peak(changes_, 0, end);
    const double least = share * changes_[quickest];
    std::size_t first = quickest, last = quickest;
    for (std::size_t i = first; i-- > 0 && first - i <= steps(longest_pause);)
      first = changes_[i] >= least ? i : first;
    for (std::size_t i = last; ++i < end && i - last <= steps(longest_pause);)
      last = changes_[i] >= least ? i : last;
    return last + 1 < end ? std::optional(Wave{first, last + 1}) : std::nullopt;
  }

  struct Repolarisation {
    std::size_t peak;
    double end; ///< Where the tangent at the steepest fall of the last lobe meets the baseline.
  };
  std::optional<Repolarisation> repolarisation(const Wave &qrs) const {
    const std::size_t n = sizes_.size(), from = qrs.end + steps(40 * ms);
    if (from + 2 >= n)
      return {};
    const std::size_t top = peak(sizes_, from, n - 1);
    std::size_t lobe = n - 2;
    while (lobe > top && (sizes_[lobe] < lobe_share * sizes_[top] || sizes_[lobe - 1] > sizes_[lobe]))
      --lobe;
    Signal falls(n - 1);
    for (std::size_t i = lobe; i + 1 < n; ++i)
      falls[i] = sizes_[i] - sizes_[i + 1];
    const std::size_t steepest = peak(falls, lobe, n - 1);
    const double end = static_cast<double>(steepest) + sizes_[steepest] / falls[steepest];
    const bool is_over =
        falls[steepest] > 0 && end < static_cast<double>(n) && sizes_.back() < sizes_[top] / 4;
    if (!is_over || sizes_[top] < least_share_of_qrs * height(qrs))
      return {};
    return Repolarisation{top, end};
  }

  /// Of the mean vector in the frontal plane: 0 along lead I, and 90 along aVF.
  double axis_in_degrees(const Wave &wave) const {
    double left = 0, down = 0;
    for (const Leads &leads : samples_.subspan(wave.onset, wave.end - wave.onset + 1)) {
      left += leads[0];
      down += (leads[1] + leads[2]) * std::numbers::inv_sqrt3;
    }
    return std::atan2(down, left) * 180 / std::numbers::pi;
  }

private:
  std::size_t steps(double time) const { return std::lround(time / step_); }
  static std::size_t peak(const Signal &signal, std::size_t from, std::size_t to) {
    const auto part = std::span(signal).subspan(from, to - from);
    return from + (std::ranges::max_element(part) - part.begin());
  }

  std::span<const Leads> samples_;
  double step_;
  Signal sizes_, changes_; ///< At each sample but the last, and from it to the next.
};

} // namespace

std::map<std::string, double> measure_waves(std::span<const Leads> samples, double step) {
  if (step > longest_step * (1 + 1e-9) || samples.size() < 2)
    return {};
  const std::vector<Leads> levelled = without_baseline(samples, step);
  const Beat beat(levelled, step);
  const auto qrs = beat.depolarisation(samples.size() - 1, qrs_share);
  if (!qrs || beat.height(*qrs) < least_qrs)
    return {};
  const auto between = [&](auto from, auto to) { return beat.in_ms(double(to) - double(from)); };
  std::map<std::string, double> markers{{"QRS_onset_ms", between(0, qrs->onset)},
                                        {"QRS_duration_ms", between(qrs->onset, qrs->end)},
                                        {"QRS_axis_deg", beat.axis_in_degrees(*qrs)}};
  // The foot of the QRS complex lies just before its onset, and may be quicker than the P wave.
  const auto foot = std::min<std::size_t>(qrs->onset, std::lround(longest_pause / step));
  if (const auto p = beat.depolarisation(qrs->onset - foot, p_share);
      p && beat.height(*p) >= least_share_of_qrs * beat.height(*qrs))
    markers.insert({{"P_duration_ms", between(p->onset, p->end)},
                    {"P_axis_deg", beat.axis_in_degrees(*p)},
                    {"PR_ms", between(p->onset, qrs->onset)}});
  if (const auto t = beat.repolarisation(*qrs)) {
    const double qt = between(qrs->onset, t->end), period = static_cast<double>(samples.size() - 1) * step;
    markers.insert({{"QT_ms", qt},
                    {"QTc_ms", qt / std::cbrt(period)},
                    {"T_peak_to_end_ms", between(t->peak, t->end)},
                    {"T_axis_deg", beat.axis_in_degrees({qrs->end, static_cast<std::size_t>(t->end)})}});
  }
  return markers;
}

} // namespace heart_em::ecg
