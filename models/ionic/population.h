#pragma once

#include <cstddef>
#include <span>

namespace heart_em {

/// Many cells of one model and one set of constants, advanced together by a SIMD kernel at a fixed step.
/// The caller owns the potential; all other state is here. Cells are independent, to the bit.
class CellPopulation {
public:
  /// A potential [mV] beyond this magnitude is a failure: `advance` turns it into NaN, and NaN stays.
  static constexpr float potential_limit = 250;

  virtual ~CellPopulation() = default;

  virtual std::size_t size() const = 0;
  /// Makes `advance` cover this many of the steps that the population was made with. Only cells without an
  /// upstroke bear more than CellModel::longest_step_ms.
  virtual void set_stride(int stride) = 0;
  /// One step of the membrane equation and the state. `potential` is in mV. `stimulus` is in mV/ms,
  /// depolarising when positive, and is empty when no cell has one.
  virtual void advance(std::span<float> potential, std::span<const float> stimulus) = 0;
  /// Free cytosolic calcium [uM].
  virtual void calcium(std::span<double> concentration) const = 0;

  /// The state of one cell without its potential: `state_size()` numbers, in the order of the model's
  /// state names. Setting what was got repeats the run to the bit.
  virtual std::size_t state_size() const = 0;
  virtual void get_state(std::size_t cell, std::span<double> state) const = 0;
  virtual void set_state(std::size_t cell, std::span<const double> state) = 0;
};

} // namespace heart_em
