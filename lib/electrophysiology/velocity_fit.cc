#include "electrophysiology/velocity_fit.h"

#include "base/scalar.h"
#include "base/units.h"
#include "electrophysiology/diffusion.h"
#include "electrophysiology/upstrokes.h"

#include <limits>

namespace heart_em {
namespace {

constexpr double accuracy = 0.005;

/// Runs waves along a sample, from a stimulus at its start.
class PlaneWaves {
public:
  PlaneWaves(const WaveSample &sample, const MyocyteKind &cells, double step, double mass_lumping)
      : piece_(whole_piece(sample.mesh)), model_(cells.model, cells.constants), state_(cells.initial_state),
        step_(step), mass_lumping_(mass_lumping) {
    for (const Vec3 &x : piece_.mesh.points) {
      stimulus_.push_back(x[0] <= 0.2 * sample.length ? amplitude : 0);
      // Clear of the stimulus, and of the far end, where the wave speeds up.
      is_timed_.push_back(x[0] >= 0.35 * sample.length && x[0] <= 0.85 * sample.length);
    }
  }

  /// For these diffusivities along and across the sample; 0 if the wave does not get through.
  double speed(const Vec3 &diffusivity) const {
    const std::size_t n_cells = piece_.mesh.cells.size();
    const Conduction conduction{std::vector(n_cells, Mat3::identity()), std::vector(n_cells, diffusivity),
                                mass_lumping_};
    const auto diffusion = fast_diffusion(Communicator(MPI_COMM_SELF), piece_, conduction, step_, tolerance);
    const auto cells = model_.make_population(piece_.n_owned, state_, step_ / units::ms);
    std::vector<float> potential(piece_.n_owned, static_cast<float>(state_[0]));
    std::vector<float> before = potential;
    std::vector<bool> waits = is_timed_;
    const auto n_timed = static_cast<std::size_t>(std::ranges::count(is_timed_, true));
    std::vector<Upstroke> upstrokes;
    std::vector<Arrival> arrivals;
    double last_news = 0;
    for (int n = 0; arrivals.size() < n_timed && n * step_ < last_news + patience; ++n) {
      cells->advance(potential, n * step_ < duration ? std::span(stimulus_) : std::span<const float>());
      if (!diffusion->advance(potential))
        return 0;
      find_upstrokes(before, potential, threshold, upstrokes);
      for (const auto [point, fraction] : upstrokes) {
        last_news = std::min((n + double(fraction)) * step_, longest_run);
        if (waits[point])
          arrivals.push_back({piece_.mesh.points[point][0], last_news});
        waits[point] = false;
      }
    }
    return 20 * arrivals.size() < 19 * n_timed ? 0 : 1 / slowness(arrivals);
  }

private:
  static constexpr float amplitude = 50, threshold = -30; // mV/ms, mV
  static constexpr double tolerance = 0.01;               // mV
  static constexpr double duration = 2 * units::ms, patience = 20 * units::ms, longest_run = 2;

  struct Arrival {
    double position, time;
  };

  /// The slope of time over position, by least squares.
  static double slowness(const std::vector<Arrival> &arrivals) {
    double mean = 0;
    for (const Arrival &arrival : arrivals)
      mean += arrival.position / static_cast<double>(arrivals.size());
    double covariance = 0, variance = 0;
    for (const Arrival &arrival : arrivals) {
      covariance += (arrival.position - mean) * arrival.time;
      variance += square(arrival.position - mean);
    }
    return covariance / variance;
  }

  MeshPiece piece_;
  CellModel model_;
  CellState state_;
  double step_, mass_lumping_;
  std::vector<float> stimulus_;
  std::vector<bool> is_timed_;
};

struct Trial {
  double diffusivity = 0;
  double speed = 0;
};

/// The best of a few trials from `start` on: a secant method on the logarithms, kept within a bracket. If the
/// wave blocks before it is slow enough, this closes in on the slowest one that gets through.
Trial search(const std::function<double(double)> &speed_at, double target, double start, double least) {
  double low = 0, high = std::numeric_limits<double>::infinity();
  Trial best{start, 0}, last;
  double diffusivity = start;
  for (int trial = 0; trial < 10 && high > 1.05 * low; ++trial) {
    const double speed = speed_at(diffusivity);
    if (speed > 0 && (best.speed == 0 || std::abs(speed - target) < std::abs(best.speed - target)))
      best = {diffusivity, speed};
    if (std::abs(speed / target - 1) < accuracy || (speed > target && diffusivity <= least))
      break;
    double next = 2 * diffusivity;
    if (speed > 0) {
      const double power =
          last.speed > 0 ? log(speed / last.speed) / log(diffusivity / last.diffusivity) : 0.6;
      next = diffusivity * std::pow(target / speed, 1 / std::clamp(power, 0.2, 2.0));
      last = {diffusivity, speed};
    }
    if (speed > target)
      high = diffusivity;
    else if (speed == 0 || next >= high)
      low = diffusivity;
    diffusivity = std::max(least, next > low && next < high ? next : sqrt(low * high));
  }
  return best;
}

/// The directions are fitted in turn until none changes: on a coarse mesh, each helps the waves along the
/// others.
VelocityFit fit(const PlaneWaves &waves, const Vec3 &target) {
  Vec3 resolved; // about what a fine mesh needs
  for (int i = 0; i < 3; ++i)
    resolved[i] = 1e-4 * square(target[i] / 0.6);
  VelocityFit result{resolved};
  for (int pass = 0; pass < 6; ++pass) {
    const Vec3 before = result.diffusivity;
    for (int i = 0; i < 3; ++i) {
      // Directions of equal speed share their diffusivity.
      if (std::find(target.entries, target.entries + i, target[i]) != target.entries + i)
        continue;
      const auto with = [&](Vec3 values, double value) {
        for (int j = 0; j < 3; ++j)
          values[j] = target[j] == target[i] ? value : values[j];
        return values;
      };
      const auto speed_at = [&](double diffusivity) {
        const Vec3 D = with(result.diffusivity, diffusivity);
        return waves.speed({D[i], D[(i + 1) % 3], D[(i + 2) % 3]});
      };
      const Trial best = search(speed_at, target[i], result.diffusivity[i], resolved[i] / 10);
      result = {with(result.diffusivity, best.diffusivity), with(result.velocity, best.speed)};
    }
    if (result.diffusivity == before)
      break;
  }
  return result;
}

} // namespace

VelocityFit fit_velocities(const WaveSample &sample, const MyocyteKind &cells, const Vec3 &velocity,
                           double step, double mass_lumping, const Cache &cache) {
  return cache.get<VelocityFit>("velocity-fit-1", pack(sample.mesh, cells, velocity, step, mass_lumping),
                                [&] { return fit(PlaneWaves(sample, cells, step, mass_lumping), velocity); });
}

} // namespace heart_em
