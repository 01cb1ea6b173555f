#pragma once

#include "electrophysiology/matrices.h"
#include "parallel/communicator.h"

#include <memory>

namespace heart_em {

/// Crank-Nicolson steps of J dv/dt = div(A grad v) with insulated walls: (M + K/2) x = -K v, then v += x.
/// A solve ends when no residual, divided by the sum of the magnitudes in its row, exceeds the tolerance.
class Diffusion {
public:
  virtual ~Diffusion() = default;

  /// At all points of the piece.
  virtual void set_metrics(std::span<const StrainMetric> metrics) = 0;
  /// Makes `advance` cover this many of the steps that the solver was made with.
  virtual void set_stride(int stride) = 0;
  /// Advances the potential of the owned points. If the solve fails, all ranks leave it as it was and return
  /// false. Collective.
  [[nodiscard]] virtual bool advance(std::span<float> potential) = 0;
  /// The scaled residual of the last solve, at an owned point.
  virtual double residual(Index point) const = 0;

  /// What the solver remembers of earlier steps at an owned point.
  struct Memory {
    float increment = 0;
    float earlier_increment = 0;
  };
  virtual Memory memory(Index /*point*/) const { return {}; }
  virtual void set_memory(Index /*point*/, const Memory & /*memory*/) {}
};

/// Single precision and SIMD, with iterations only where a guess from earlier steps is not good enough.
std::unique_ptr<Diffusion> fast_diffusion(const Communicator &ranks, const MeshPiece &piece,
                                          const Conduction &conduction, double step, double tolerance);

/// The baseline: conjugate gradients from zero with Jacobi's preconditioner, in double precision.
std::unique_ptr<Diffusion> plain_diffusion(const Communicator &ranks, const MeshPiece &piece,
                                           const Conduction &conduction, double step, double tolerance);

} // namespace heart_em
