#include "heart/estimate.h"

#include "io/log.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

constexpr double gb_per_rank = 0.15, gb_per_fine_point = 4.5e-6, gb_per_coarse_point = 1.6e-5;
/// Core-seconds for each point and step. A factor grows faster than its mesh, by this exponent.
constexpr double seconds_per_fine_point = 16e-9, seconds_per_coarse_point = 20e-9, factor_growth = 1.55;

} // namespace

std::string cost_estimate(const Case &settings, const Geometry &geometry, int n_ranks) {
  if (!geometry.anatomy())
    return {};
  const double fine = geometry.fine.mesh.n_points(), coarse = geometry.coarse.anatomy.mesh.n_points();
  double seconds = seconds_per_coarse_point * std::pow(coarse, factor_growth) *
                   static_cast<double>(settings.time.n_steps());
  if (settings.electrophysiology)
    seconds += seconds_per_fine_point * fine * settings.time.duration() / settings.electrophysiology->step;
  return fmt::format("A run on {} rank{} needs about {:.1f} GB, and {} after its set-up. Either may be off "
                     "by a factor of two.",
                     n_ranks, n_ranks > 1 ? "s" : "",
                     gb_per_rank * n_ranks + gb_per_fine_point * fine + gb_per_coarse_point * coarse,
                     format_duration(std::ceil(seconds / n_ranks)));
}

} // namespace heart_em
