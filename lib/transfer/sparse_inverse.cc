#include "transfer/sparse_inverse.h"

#include <numeric>
#include <set>
#include <unordered_map>
#include <utility>

namespace heart_em {
namespace {

using Entry = SparseRows::Entry;

/// The rows of a square matrix that this rank owns or has fetched. Rows and columns go by local slots.
class RowStore {
public:
  RowStore(const SparseRows &owned, const Ownership &unknowns)
      : owned_(owned), unknowns_(unknowns), numbers_(owned.size()), places_(owned.size()) {
    std::iota(numbers_.begin(), numbers_.end(), unknowns.first());
    rows_.entries.reserve(owned.entries.size());
    for (Index i = 0; i < owned.size(); ++i)
      add(i, owned[i]);
  }

  std::size_t n_slots() const { return numbers_.size(); }
  Index number(Index slot) const { return numbers_[slot]; }
  bool has(Index slot) const { return places_[slot] >= 0; }
  std::span<const Entry> operator[](Index slot) const { return rows_[places_[slot]]; }

  Index slot(Index number) {
    if (unknowns_.owns(number))
      return number - unknowns_.first();
    const auto [entry, is_new] = ghost_slots_.try_emplace(number, numbers_.size());
    if (is_new) {
      numbers_.push_back(number);
      places_.push_back(-1);
    }
    return entry->second;
  }

  /// Collective.
  void fetch(const std::set<Index> &slots) {
    std::map<int, std::vector<Index>> requests;
    for (const Index slot : slots)
      requests[unknowns_.owner(numbers_[slot])].push_back(numbers_[slot]);
    std::map<int, SparseRows> replies;
    for (const auto &[rank, numbers] : unknowns_.ranks().exchange(requests))
      for (const Index number : numbers)
        replies[rank].append(owned_[number - unknowns_.first()]);
    for (const auto &[rank, rows] : unknowns_.ranks().exchange(replies))
      for (Index i = 0; i < rows.size(); ++i)
        add(slot(requests[rank][i]), rows[i]);
  }

private:
  void add(Index at, std::span<const Entry> row) {
    places_[at] = rows_.size();
    rows_.append(row);
    for (Entry &entry : std::span(rows_.entries).last(row.size()))
      entry.column = slot(entry.column);
  }

  const SparseRows &owned_;
  const Ownership &unknowns_;
  std::vector<Index> numbers_;
  std::vector<Index> places_; ///< In `rows_`, or -1.
  std::unordered_map<Index, Index> ghost_slots_;
  SparseRows rows_;
};

/// Solves x A = b by Gauss-Southwell relaxation: it moves the large entries of the residual into x, the
/// largest first, and so touches only the unknowns near b.
class Relaxation {
public:
  enum class Outcome { solved, lacks_rows, not_sparse };

  Relaxation(RowStore &A, double drop_tolerance) : A_(A), drop_tolerance_(drop_tolerance) {}

  /// Appends x to `solutions` if it is solved, and notes in `missing` the rows of A that it lacks.
  Outcome solve(std::span<const Entry> b, SparseRows &solutions, std::set<Index> &missing) {
    const double scale = start(b);
    Outcome outcome = Outcome::solved;
    int n_steps = 0;
    for (double level = scale / 4; !touched_.empty(); level /= 3) {
      const double threshold = std::max(level, drop_tolerance_ * scale);
      for (int before = -1; before < n_steps && n_steps < most_steps;) {
        before = n_steps;
        for (std::size_t k = 0; k < touched_.size(); ++k) {
          const Index j = touched_[k];
          if (std::abs(states_[j].residual) <= threshold)
            continue;
          if (A_.has(j)) {
            relax(j);
            ++n_steps;
          } else {
            missing.insert(j);
            outcome = Outcome::lacks_rows;
          }
        }
      }
      if (level <= drop_tolerance_ * scale)
        break;
    }
    if (outcome == Outcome::solved && n_steps >= most_steps)
      return Outcome::not_sparse;
    if (outcome == Outcome::solved)
      append_solution(solutions);
    return outcome;
  }

private:
  static constexpr int most_steps = 20000;

  struct State {
    double residual = 0;
    float solution = 0;
    bool touched = false;
  };

  /// Returns the sum of b.
  double start(std::span<const Entry> b) {
    for (const Index j : touched_)
      states_[j] = {};
    touched_.clear();
    double sum = 0;
    for (const auto &[number, weight] : b) {
      const Index j = A_.slot(number);
      states_.resize(A_.n_slots());
      add_to_residual(j, weight);
      sum += weight;
    }
    return sum;
  }

  void add_to_residual(Index j, double value) {
    states_[j].residual += value;
    if (!std::exchange(states_[j].touched, true))
      touched_.push_back(j);
  }

  void relax(Index j) {
    const double step = states_[j].residual;
    states_[j].solution += static_cast<float>(step);
    for (const auto &[k, weight] : A_[j])
      add_to_residual(k, -step * weight);
  }

  void append_solution(SparseRows &solutions) const {
    for (const Index j : touched_)
      if (states_[j].solution != 0)
        solutions.entries.push_back({A_.number(j), states_[j].solution});
    solutions.first.push_back(solutions.entries.size());
  }

  RowStore &A_;
  double drop_tolerance_;
  std::vector<State> states_; ///< By slot.
  std::vector<Index> touched_;
};

} // namespace

std::optional<SparseRows> sparse_quotient(const SparseRows &B, const SparseRows &A, const Ownership &unknowns,
                                          double drop_tolerance) {
  RowStore store(A, unknowns);
  Relaxation relaxation(store, drop_tolerance);
  SparseRows solutions;
  std::vector<Index> places(B.size());
  std::vector<Index> pending(B.size());
  std::iota(pending.begin(), pending.end(), 0);
  while (unknowns.ranks().any(!pending.empty())) {
    std::set<Index> missing;
    bool sparse = true;
    std::erase_if(pending, [&](Index i) {
      if (!sparse)
        return false;
      places[i] = solutions.size();
      const auto outcome = relaxation.solve(B[i], solutions, missing);
      sparse = outcome != Relaxation::Outcome::not_sparse;
      return outcome == Relaxation::Outcome::solved;
    });
    if (unknowns.ranks().any(!sparse))
      return {};
    store.fetch(missing);
  }
  return solutions.at(places);
}

} // namespace heart_em
