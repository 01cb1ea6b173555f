#pragma once

#include "base/geometry.h"
#include "parallel/communicator.h"

#include <memory>
#include <span>

namespace heart_em {

/// Keeps the copies of other ranks' values in step. Each rank owns a run of the global numbers, in the
/// order of the ranks. A local array holds the owned items and then the ghosts, `width` values for each.
class GhostExchange {
public:
  /// `ghosts` are global numbers in rising order. Collective, as are the methods.
  GhostExchange(const Communicator &ranks, Index n_owned, std::span<const Index> ghosts, int width = 1);
  GhostExchange(GhostExchange &&) noexcept;
  GhostExchange &operator=(GhostExchange &&) noexcept;
  ~GhostExchange();

  /// Copies the owners' values to the ghosts. T is float or double.
  template <typename T>
  void update(std::span<T> values) const;
  /// Adds the ghosts' values to those of their owners, and zeroes the ghosts.
  template <typename T>
  void accumulate(std::span<T> values) const;

private:
  struct Plan;
  std::unique_ptr<Plan> plan_;
};

} // namespace heart_em
