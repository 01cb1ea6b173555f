#pragma once

#include <cstddef>
#include <span>

namespace heart_em {

/// Many cells of one model and one set of constants, advanced together by a SIMD kernel at a fixed step.
/// The caller owns the potential; all other state is here.
class CellPopulation {
public:
  virtual ~CellPopulation() = default;

  virtual std::size_t size() const = 0;
  /// One step of the membrane equation and the state. `potential` is in mV. `stimulus` is in mV/ms,
  /// depolarising when positive, and is empty when no cell has one.
  virtual void advance(std::span<float> potential, std::span<const float> stimulus) = 0;
  /// Free cytosolic calcium [uM].
  virtual void calcium(std::span<double> concentration) const = 0;
};

} // namespace heart_em
