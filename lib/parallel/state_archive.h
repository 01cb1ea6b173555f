#pragma once

#include "base/geometry.h"
#include "parallel/communicator.h"

#include <string>

namespace heart_em {

/// The state of a run as named arrays and texts, in a form that does not depend on the ranks.
struct Snapshot {
  std::map<std::string, std::vector<double>> numbers;
  std::map<std::string, std::string> texts;

  /// A missing entry is an input error.
  const std::vector<double> &numbers_of(const std::string &name) const;
  const std::string &text_of(const std::string &name) const;
};

/// Moves the state of solvers into the root's Snapshot, or out of it. A solver lists its state once, for both
/// directions. All methods are collective.
class StateArchive {
public:
  enum class Direction { save, load };

  StateArchive(const Communicator &ranks, Snapshot &snapshot, Direction direction)
      : ranks_(ranks), snapshot_(snapshot), direction_(direction) {}

  bool is_loading() const { return direction_ == Direction::load; }
  /// For state that the root alone holds.
  Snapshot &snapshot() { return snapshot_; }

  /// Numbers that are the same on all ranks.
  void common(const std::string &name, std::span<double> values);
  template <typename Number>
  void number(const std::string &name, Number &value) {
    auto held = static_cast<double>(value);
    common(name, {&held, 1});
    value = static_cast<Number>(held);
  }
  /// `width` values for each of this rank's items, which go by their `numbers` in the whole.
  void spread(const std::string &name, std::span<const Index> numbers, std::size_t width,
              std::span<double> values);

private:
  std::vector<double> fetch(const std::string &name, std::size_t least_size) const;

  Communicator ranks_;
  Snapshot &snapshot_;
  Direction direction_;
};

} // namespace heart_em
