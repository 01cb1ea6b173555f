#include "linear_algebra/elimination.h"

#include <algorithm>
#include <metis.h>
#include <numeric>
#include <set>
#include <stdexcept>

namespace heart_em {
namespace {

using Graph = std::vector<std::vector<Index>>;

/// Orders the shared points alike on all ranks.
struct Key {
  int group_size;
  Index number;

  bool operator<(const Key &other) const {
    return std::pair(group_size, number) < std::pair(other.group_size, other.number);
  }
};

/// The ranks [low, high), which split in the middle as the parts of METIS's recursive bisection do.
struct Group {
  int low, high;

  int size() const { return high - low; }
  int middle() const { return low + size() / 2; }
  Group half_with(int rank) const { return rank < middle() ? Group{low, middle()} : Group{middle(), high}; }
};

/// A point is eliminated by the smallest group that holds all its ranks.
Key key_of(const Sharing &point, int n_ranks) {
  Group group{0, n_ranks};
  while (point.first_rank >= group.middle() || point.last_rank < group.middle())
    group = group.half_with(point.first_rank);
  return {group.size(), point.number};
}

Graph neighbours_of(const Sparsity &sparsity) {
  Graph graph(sparsity.n_points());
  for (Index row = 0; row < sparsity.n_points(); ++row)
    for (Index k = sparsity.starts[row] + 1; k < sparsity.starts[row + 1]; ++k) {
      graph[row].push_back(sparsity.columns[k]);
      graph[sparsity.columns[k]].push_back(row);
    }
  return graph;
}

std::vector<Index> dissection_order(const Graph &graph, const std::vector<Index> &points) {
  std::vector<idx_t> place(graph.size(), -1);
  for (std::size_t i = 0; i < points.size(); ++i)
    place[points[i]] = static_cast<idx_t>(i);
  std::vector<idx_t> starts{0}, edges;
  for (const Index point : points) {
    for (const Index neighbour : graph[point])
      if (place[neighbour] >= 0)
        edges.push_back(place[neighbour]);
    starts.push_back(static_cast<idx_t>(edges.size()));
  }
  if (edges.empty())
    return points;
  auto n = static_cast<idx_t>(points.size());
  std::vector<idx_t> order(n), inverse(n);
  idx_t options[METIS_NOPTIONS];
  METIS_SetDefaultOptions(options);
  options[METIS_OPTION_NSEPS] = 4; // the order is found once and used for thousands of solves
  if (METIS_NodeND(&n, starts.data(), edges.data(), nullptr, options, order.data(), inverse.data()) !=
      METIS_OK)
    throw std::runtime_error("METIS could not order the unknowns");
  std::vector<Index> result(n);
  std::transform(order.begin(), order.end(), result.begin(), [&](idx_t i) { return points[i]; });
  return result;
}

/// A front while the tree is built, by local point numbers.
struct Node {
  std::vector<Index> pivots, boundary, children;
  std::size_t n_zeros = 0; ///< Blocks that are stored only because fronts were merged.
};

/// Merges the child into its parent if that stores few zeros, since larger fronts run faster.
bool absorb(Node &parent, Node &child) {
  const std::size_t rows = parent.pivots.size() + parent.boundary.size();
  const std::size_t new_zeros = child.pivots.size() * (rows - child.boundary.size());
  const std::size_t n_zeros = parent.n_zeros + child.n_zeros + new_zeros;
  const std::size_t n_pivots = parent.pivots.size() + child.pivots.size();
  const std::size_t n_blocks = n_pivots * (n_pivots + 1) / 2 + n_pivots * parent.boundary.size();
  if (new_zeros > 0 && n_zeros * (n_pivots <= 8 ? 4 : 25) > n_blocks)
    return false;
  parent.pivots.insert(parent.pivots.begin(), child.pivots.begin(), child.pivots.end());
  parent.children.insert(parent.children.end(), child.children.begin(), child.children.end());
  parent.n_zeros = n_zeros;
  child = {};
  return true;
}

/// The tree of fronts for the points in `order`. One more node, without pivots, is its root.
std::vector<Node> front_tree(const Graph &graph, const std::vector<Index> &order) {
  const auto root = static_cast<Index>(order.size());
  std::vector<Index> step_of(graph.size(), root), seen_at(graph.size(), -1);
  for (Index step = 0; step < root; ++step)
    step_of[order[step]] = step;
  std::vector<Node> nodes(root + 1);
  for (Index step = 0; step < root; ++step) {
    Node &node = nodes[step];
    node.pivots = {order[step]};
    Index parent = root;
    const auto couple = [&](const std::vector<Index> &points) {
      for (const Index point : points)
        if (step_of[point] > step && seen_at[point] != step) {
          seen_at[point] = step;
          node.boundary.push_back(point);
          parent = std::min(parent, step_of[point]);
        }
    };
    couple(graph[order[step]]);
    std::vector<Index> children;
    children.swap(node.children);
    for (const Index child : children)
      couple(nodes[child].boundary);
    std::stable_sort(children.begin(), children.end(),
                     [&](Index a, Index b) { return nodes[a].boundary.size() > nodes[b].boundary.size(); });
    for (const Index child : children)
      if (!absorb(node, nodes[child]))
        node.children.push_back(child);
    nodes[parent].children.push_back(step);
  }
  return nodes;
}

std::vector<Index> children_first(const std::vector<Node> &nodes) {
  std::vector<Index> order, pending{static_cast<Index>(nodes.size()) - 1};
  while (!pending.empty()) {
    order.push_back(pending.back());
    pending.pop_back();
    pending.insert(pending.end(), nodes[order.back()].children.begin(), nodes[order.back()].children.end());
  }
  std::reverse(order.begin(), order.end());
  return order;
}

/// A step of the tree of ranks, in which this rank takes up a partner's remainder.
struct Junction {
  int partner;
  std::vector<Key> from_partner;
  int n_pivots;
  std::vector<Key> remaining;
};

/// Walks up the tree of ranks until this one hands its open points to `parent_rank`.
std::vector<Junction> join_ranks(const Communicator &ranks, std::set<Key> open, int &parent_rank) {
  std::vector<Group> ancestors;
  for (Group group{0, ranks.size()}; group.size() > 1; group = group.half_with(ranks.rank()))
    ancestors.insert(ancestors.begin(), group);
  std::vector<Junction> junctions;
  for (const Group &group : ancestors) {
    if (ranks.rank() == group.middle()) {
      parent_rank = group.low;
      ranks.send(std::vector<Key>(open.begin(), open.end()), parent_rank);
      break;
    }
    const auto incoming = ranks.receive<std::vector<Key>>(group.middle());
    open.insert(incoming.begin(), incoming.end());
    const auto n_pivots = std::erase_if(open, [&](const Key &key) { return key.group_size == group.size(); });
    junctions.push_back({group.middle(), incoming, static_cast<int>(n_pivots), {open.begin(), open.end()}});
  }
  return junctions;
}

} // namespace

Elimination::Elimination(const Communicator &ranks, const Sparsity &sparsity,
                         std::span<const Sharing> sharing)
    : slots(sharing.size()) {
  std::vector<Index> interior, shared;
  for (Index point = 0; point < sparsity.n_points(); ++point)
    (sharing[point].is_shared() ? shared : interior).push_back(point);
  const Graph graph = neighbours_of(sparsity);
  std::vector<Node> nodes = front_tree(graph, dissection_order(graph, interior));
  nodes.back().boundary = shared;
  for (const Index i : children_first(nodes)) {
    Node &node = nodes[i];
    fronts.push_back({n_slots, static_cast<int>(node.pivots.size()), std::move(node.boundary),
                      static_cast<int>(node.children.size())});
    for (const Index point : node.pivots)
      slots[point] = n_slots++;
  }
  last_local_front = fronts.size() - 1;

  std::set<Key> keys;
  for (const Index point : shared)
    keys.insert(key_of(sharing[point], ranks.size()));
  const std::vector<Junction> junctions = join_ranks(ranks, keys, parent_rank);
  for (const Junction &junction : junctions)
    keys.insert(junction.from_partner.begin(), junction.from_partner.end());
  Index next_pivot = n_slots;
  std::map<Key, Index> slot_of;
  for (const Key &key : keys)
    slot_of[key] = n_slots++;
  for (const Index point : shared)
    slots[point] = slot_of.at(key_of(sharing[point], ranks.size()));

  for (Front &front : fronts) {
    for (Index &point : front.boundary)
      point = slots[point];
    std::sort(front.boundary.begin(), front.boundary.end());
  }
  const auto slots_of = [&](const std::vector<Key> &points) {
    std::vector<Index> result(points.size());
    std::transform(points.begin(), points.end(), result.begin(),
                   [&](const Key &key) { return slot_of.at(key); });
    return result;
  };
  for (const Junction &junction : junctions) {
    fronts.push_back({next_pivot, junction.n_pivots, slots_of(junction.remaining), 1, junction.partner,
                      slots_of(junction.from_partner)});
    next_pivot += junction.n_pivots;
  }
}

} // namespace heart_em
