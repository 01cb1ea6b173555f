#include "electrophysiology/strand.h"

#include "base/scalar.h"
#include "base/units.h"

#include <array>
#include <optional>

namespace heart_em {
namespace {

constexpr int n_cells = 32, watched = 20, n_stimulated = 8, n_rounds = 2;
constexpr float amplitude = 50, threshold = -20; // [mV/ms], [mV]
constexpr double pulse = 2 * units::ms;

using Potentials = std::array<float, n_cells>;

/// Crank-Nicolson on linear elements, by Thomas's algorithm.
void diffuse(const Strand &strand, Potentials &v) {
  const double coupling = strand.diffusivity * strand.step / square(strand.spacing);
  const double side = (1 - strand.mass_lumping) / 6 - coupling / 2;
  std::array<double, n_cells> upper{}, x{};
  for (int i = 0; i < n_cells; ++i) {
    const int left = std::max(i - 1, 0), right = std::min(i + 1, n_cells - 1);
    const double pivot = (right - left) * (0.5 - side) - side * upper[left];
    x[i] = (coupling * (double(v[left]) + v[right] - 2.0 * v[i]) - side * x[left]) / pivot;
    upper[i] = side / pivot;
  }
  for (int i = n_cells - 1; i >= 0; --i) {
    x[i] -= i + 1 < n_cells ? upper[i] * x[i + 1] : 0;
    v[i] += static_cast<float>(x[i]);
  }
}

std::optional<TissueBeat> beat_of(const Strand &strand, const CellModel &model, const CellState &start) {
  const auto cells = model.make_population(n_cells, start, strand.step / units::ms);
  Potentials v, stimulus{};
  v.fill(static_cast<float>(start[0]));
  std::fill_n(stimulus.begin(), n_stimulated, amplitude);
  TissueBeat beat{start, start, strand.period / units::ms};
  for (long n = 0, n_steps = std::lround(strand.period / strand.step); n < n_steps; ++n) {
    const double time = static_cast<double>(n) * strand.step;
    cells->advance(v, time < pulse ? stimulus : std::span<const float>());
    diffuse(strand, v);
    if (beat.activation_ms == 0 && v[watched] > threshold)
      beat.activation_ms = time / units::ms;
  }
  beat.after[0] = v[watched];
  cells->get_state(watched, std::span(beat.after).subspan(1));
  return beat.activation_ms > 0 && v[watched] < threshold ? std::optional(beat) : std::nullopt;
}

} // namespace

CellState limit_cycle_in(const Strand &strand, const MyocyteKind &kind, const Cache &cache) {
  return cache.get<CellState>("strand-1", pack(strand, kind), [&] {
    const CellModel model(kind.model, kind.constants);
    CellState state = kind.initial_state;
    for (int round = 0; round < n_rounds; ++round)
      if (const auto beat = beat_of(strand, model, state))
        state = model.limit_cycle(*beat);
    return state;
  });
}

} // namespace heart_em
