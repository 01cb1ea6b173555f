#include "transfer/sites.h"

#include "transfer/point_tree.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace heart_em {
namespace {

/// The nearest of the `vertices`, with ties broken by coordinates; -1 if none is within `reach`.
Index nearest_vertex(const Vec3 &x, const Sites &vertices, PointTree &tree, double reach) {
  constexpr double tie = 1 + 1e-9;
  const auto &two = tree.nearest(x, 2);
  if (two.empty() || tie * two[0].distance > reach)
    return -1;
  if (two.size() == 1 || two[1].distance > tie * two[0].distance)
    return two[0].point;
  const auto first = [&](Index a, Index b) { return precedes(vertices, a, b); };
  return std::ranges::min(tree.within(x, tie * two[0].distance), first, &PointTree::Hit::point).point;
}

} // namespace

Ownership::Ownership(const Communicator &ranks, Index n_owned) : ranks_(ranks), firsts_{0} {
  for (const Index count : ranks.all_gather(n_owned))
    firsts_.push_back(firsts_.back() + count);
}

int Ownership::owner(Index number) const {
  return static_cast<int>(std::ranges::upper_bound(firsts_, number) - firsts_.begin()) - 1;
}

Sites Sites::at(const std::vector<Index> &positions) const {
  return {items_at(points, positions), items_at(numbers, positions),
          anchors.empty() ? anchors : items_at(anchors, positions)};
}

Sites Sites::in(const Halo &halo) const {
  Sites all;
  for (const auto &[rank, part] :
       halo.deliver(points, [&](const auto &positions) { return at(positions); })) {
    all.points.insert(all.points.end(), part.points.begin(), part.points.end());
    all.numbers.insert(all.numbers.end(), part.numbers.begin(), part.numbers.end());
    all.anchors.insert(all.anchors.end(), part.anchors.begin(), part.anchors.end());
  }
  return all;
}

void Sites::anchor_to(const Communicator &ranks, const Sites &vertices, double reach) {
  anchors.resize(points.size());
  in_growing_halos(ranks, points, reach, [&](const Halo &halo, std::vector<Index> pending) {
    const Sites near = vertices.in(halo);
    PointTree tree(near.points);
    std::erase_if(pending, [&](Index i) {
      const Index vertex = nearest_vertex(points[i], near, tree, halo.reach());
      if (vertex >= 0)
        anchors[i] = near.numbers[vertex];
      return vertex >= 0;
    });
    return pending;
  });
}

std::vector<Index> locality_order(std::span<const Vec3> points) {
  constexpr int bits = 10;
  const BoundingBox box = BoundingBox::around(points);
  const double scale = box.diagonal() > 0 ? ((1 << bits) - 1) / box.diagonal() : 0;
  std::vector<std::uint32_t> codes(points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    for (int axis = 0; axis < 3; ++axis) {
      const auto cell = static_cast<std::uint32_t>(scale * (points[i][axis] - box.low[axis]));
      for (int bit = 0; bit < bits; ++bit)
        codes[i] |= (cell >> bit & 1) << (3 * bit + axis);
    }
  std::vector<Index> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index i) { return codes[i]; });
  return order;
}

bool precedes(const Sites &sites, Index a, Index b) {
  const auto key = [&](Index i) {
    return std::tuple(sites.points[i][0], sites.points[i][1], sites.points[i][2], sites.numbers[i]);
  };
  return key(a) < key(b);
}

} // namespace heart_em
