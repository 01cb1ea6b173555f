#include "transfer/halo.h"

#include <algorithm>
#include <numeric>

namespace heart_em {
namespace {

constexpr int n_halvings = 5;

void add_boxes(std::span<Vec3> points, int halvings, double margin, std::vector<BoundingBox> &boxes) {
  if (points.empty())
    return;
  const BoundingBox box = BoundingBox::around(points);
  if (halvings == 0) {
    boxes.push_back(box.widened(margin));
    return;
  }
  const Vec3 size = box.high - box.low;
  const int axis = static_cast<int>(std::ranges::max_element(size.entries) - size.entries);
  const double middle = box.low[axis] + size[axis] / 2;
  const auto is_lower = [&](const Vec3 &x) { return x[axis] < middle; };
  const auto n_lower = std::partition(points.begin(), points.end(), is_lower) - points.begin();
  add_boxes(points.first(n_lower), halvings - 1, margin, boxes);
  add_boxes(points.subspan(n_lower), halvings - 1, margin, boxes);
}

} // namespace

BoundingBox BoundingBox::around(std::span<const Vec3> points) {
  BoundingBox box;
  for (const Vec3 &x : points)
    for (int i = 0; i < 3; ++i) {
      box.low[i] = std::min(box.low[i], x[i]);
      box.high[i] = std::max(box.high[i], x[i]);
    }
  return box;
}

BoundingBox BoundingBox::united(const Communicator &ranks) const {
  BoundingBox box;
  for (int i = 0; i < 3; ++i) {
    box.low[i] = ranks.min(low[i]);
    box.high[i] = ranks.max(high[i]);
  }
  return box;
}

BoundingBox BoundingBox::widened(double margin) const {
  const Vec3 step{margin, margin, margin};
  return {low - step, high + step};
}

bool BoundingBox::meets(const BoundingBox &other) const {
  for (int i = 0; i < 3; ++i)
    if (other.high[i] < low[i] || other.low[i] > high[i])
      return false;
  return true;
}

Halo::Halo(const Communicator &ranks, std::vector<Vec3> centres, double reach)
    : ranks_(ranks), reach_(reach) {
  std::vector<BoundingBox> own;
  add_boxes(centres, ranks.size() > 1 ? n_halvings : 0, reach, own);
  boxes_ = ranks.all_gather(own);
}

std::map<int, std::vector<Index>> Halo::needed(std::span<const Vec3> points) const {
  const BoundingBox hull = BoundingBox::around(points);
  std::map<int, std::vector<Index>> positions;
  for (int rank = 0; rank < ranks_.size(); ++rank) {
    std::vector<BoundingBox> near = boxes_[rank];
    std::erase_if(near, [&](const BoundingBox &box) { return !box.meets(hull); });
    for (Index i = 0; i < std::ssize(points) && !near.empty(); ++i) {
      const auto box = std::ranges::find_if(near, [&](const BoundingBox &b) { return b.holds(points[i]); });
      if (box == near.end())
        continue;
      positions[rank].push_back(i);
      std::iter_swap(box, near.begin()); // the next point is likely in the same box
    }
  }
  return positions;
}

void in_growing_halos(const Communicator &ranks, std::span<const Vec3> centres, double reach,
                      const HaloWork &work) {
  std::vector<Index> pending(centres.size());
  std::iota(pending.begin(), pending.end(), 0);
  if (ranks.size() == 1)
    reach = INFINITY;
  for (; ranks.any(!pending.empty()); reach *= 3)
    pending = work(Halo(ranks, items_at(centres, pending), reach), pending);
}

} // namespace heart_em
