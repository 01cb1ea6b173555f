#include "transfer/geodesics.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace heart_em {
namespace {

/// The cells at point i are cells[first[i]] to cells[first[i + 1] - 1].
struct CellsAtPoints {
  std::vector<std::size_t> first;
  std::vector<Index> cells;

  explicit CellsAtPoints(const GeodesicGraph &graph)
      : first(graph.points.size() + 1), cells(graph.cells.size()) {
    for (const Index point : graph.cells)
      ++first[point];
    std::partial_sum(first.begin(), first.end(), first.begin());
    for (std::size_t k = 0; k < graph.cells.size(); ++k)
      cells[--first[graph.cells[k]]] = static_cast<Index>(k / graph.points_per_cell);
  }
};

} // namespace

EdgeList EdgeList::of(const GeodesicGraph &graph) {
  const CellsAtPoints at(graph);
  const std::size_t width = graph.points_per_cell;
  EdgeList all{{graph.points.begin(), graph.points.end()},
               {graph.numbers.begin(), graph.numbers.end()},
               std::vector<float>(graph.points.size())};
  std::vector<Index> used;
  std::vector<Index> last_seen_from(graph.points.size(), -1);
  for (Index a = 0; a < std::ssize(graph.points); ++a) {
    if (at.first[a] < at.first[a + 1])
      used.push_back(a);
    for (std::size_t k = at.first[a]; k < at.first[a + 1]; ++k)
      for (const Index b : graph.cells.subspan(at.cells[k] * width, width))
        if (b > a && std::exchange(last_seen_from[b], a) != a)
          all.edges.push_back({a, b});
  }
  for (const auto &edge : all.edges) {
    const auto length = static_cast<float>(norm(all.points[edge[0]] - all.points[edge[1]]));
    for (const Index end : edge)
      all.longest_edges[end] = std::max(all.longest_edges[end], length);
  }
  return all.among(used);
}

EdgeList EdgeList::among(const std::vector<Index> &positions) const {
  EdgeList part{items_at(points, positions), items_at(numbers, positions),
                items_at(longest_edges, positions)};
  std::vector<Index> renumbered(points.size(), -1);
  for (Index i = 0; i < std::ssize(positions); ++i)
    renumbered[positions[i]] = i;
  for (const auto &[a, b] : edges)
    if (renumbered[a] >= 0 && renumbered[b] >= 0)
      part.edges.push_back({renumbered[a], renumbered[b]});
  return part;
}

Geodesics::Geodesics(const Halo &halo, const EdgeList &share) {
  std::vector<std::array<Index, 2>> edges;
  const auto make = [&](const std::vector<Index> &positions) { return share.among(positions); };
  for (const auto &[rank, part] : halo.deliver(share.points, make)) {
    std::vector<Index> merged;
    for (std::size_t i = 0; i < part.points.size(); ++i) {
      const auto [entry, is_new] = vertices_.try_emplace(part.numbers[i], points_.size());
      if (is_new) {
        points_.push_back(part.points[i]);
        longest_edges_.push_back(0);
      }
      merged.push_back(entry->second);
      longest_edges_[entry->second] = std::max(longest_edges_[entry->second], part.longest_edges[i]);
    }
    for (const auto &[a, b] : part.edges)
      edges.push_back({merged[a], merged[b]});
  }

  first_arc_.resize(points_.size() + 1);
  for (const auto &edge : edges)
    for (const Index end : edge)
      ++first_arc_[end];
  std::partial_sum(first_arc_.begin(), first_arc_.end(), first_arc_.begin());
  arcs_.resize(first_arc_.back());
  for (const auto &[a, b] : edges) {
    const auto length = static_cast<float>(norm(points_[a] - points_[b]));
    arcs_[--first_arc_[a]] = {b, length};
    arcs_[--first_arc_[b]] = {a, length};
  }
  lengths_.assign(points_.size(), INFINITY);
}

Index Geodesics::vertex(Index number) const {
  const auto entry = vertices_.find(number);
  return entry == vertices_.end() ? -1 : entry->second;
}

void Geodesics::start_at(Index vertex) {
  if (!touched_.empty() && touched_.front() == vertex)
    return;
  for (const Index other : touched_)
    lengths_[other] = INFINITY;
  touched_.clear();
  front_.clear();
  reach(vertex, 0);
}

void Geodesics::reach(Index vertex, double length) {
  if (std::isinf(lengths_[vertex]))
    touched_.push_back(vertex);
  lengths_[vertex] = length;
  front_.emplace_back(length, vertex);
  std::ranges::push_heap(front_, std::greater(), &std::pair<double, Index>::first);
}

double Geodesics::path_to(Index vertex, double short_enough, double limit) {
  const double &best = lengths_[vertex];
  while (best > std::min(short_enough, limit) && !front_.empty() &&
         front_.front().first <= std::min(best, limit)) {
    const auto [length, from] = front_.front();
    std::ranges::pop_heap(front_, std::greater(), &std::pair<double, Index>::first);
    front_.pop_back();
    if (length > lengths_[from])
      continue;
    for (std::size_t k = first_arc_[from]; k < first_arc_[from + 1]; ++k)
      if (length + arcs_[k].length < lengths_[arcs_[k].to])
        reach(arcs_[k].to, length + arcs_[k].length);
  }
  return best <= limit ? best : INFINITY;
}

} // namespace heart_em
