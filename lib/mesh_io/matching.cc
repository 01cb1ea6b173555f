#include "mesh_io/steps.h"

#include <numeric>

namespace heart_em {
namespace {

/// Points, sorted into the boxes of a grid.
class PointGrid {
public:
  explicit PointGrid(std::span<const Vec3> points) : points_(points) {
    for (int axis = 0; axis < 3; ++axis) {
      const auto [low, high] = std::ranges::minmax(points, {}, [&](const Vec3 &x) { return x[axis]; });
      low_[axis] = low[axis];
      // Text files often keep only six digits.
      reach_ = std::max({reach_, 1e-4 * (high[axis] - low[axis]), -1e-5 * low[axis], 1e-5 * high[axis]});
    }
    for (Index i = 0; i < std::ssize(points); ++i)
      entries_.emplace_back(key(box(points[i], 0)), i);
    std::ranges::sort(entries_);
  }

  Index nearest(const Vec3 &x) const {
    std::pair<double, Index> best{reach_, -1};
    const Box from = box(x, -reach_), to = box(x, reach_);
    for (auto i = from[0]; i <= to[0]; ++i)
      for (auto j = from[1]; j <= to[1]; ++j)
        for (auto entry = std::ranges::lower_bound(entries_, Entry{key({i, j, from[2]}), 0});
             entry != entries_.end() && entry->first <= key({i, j, to[2]}) && best.first > 0; ++entry)
          best = std::min(best, {norm(points_[entry->second] - x), entry->second});
    return best.second;
  }

private:
  using Box = std::array<std::int64_t, 3>;
  using Entry = std::pair<std::int64_t, Index>;
  static constexpr std::int64_t n_boxes = 2048;

  Box box(const Vec3 &x, double shift) const {
    Box result{};
    for (int axis = 0; axis < 3; ++axis)
      result[axis] =
          std::int64_t(std::clamp((x[axis] + shift - low_[axis]) / (8 * reach_), 0.0, n_boxes - 1.0));
    return result;
  }
  static std::int64_t key(const Box &box) { return (box[0] * n_boxes + box[1]) * n_boxes + box[2]; }

  std::span<const Vec3> points_;
  Vec3 low_;
  double reach_ = 1e-100;
  std::vector<Entry> entries_;
};

} // namespace

std::vector<Index> match_points(std::span<const Vec3> wanted, std::span<const Vec3> among) {
  std::vector<Index> matches(wanted.size(), -1);
  if (std::ranges::equal(wanted, among))
    std::iota(matches.begin(), matches.end(), 0);
  else if (!among.empty())
    std::ranges::transform(wanted, matches.begin(),
                           [grid = PointGrid(among)](const Vec3 &x) { return grid.nearest(x); });
  return matches;
}

std::vector<Index> first_at_same_place(std::span<const Vec3> points) {
  std::vector<std::pair<std::array<double, 3>, Index>> sorted;
  sorted.reserve(points.size());
  for (const Vec3 &x : points)
    sorted.emplace_back(std::array{x[0], x[1], x[2]}, sorted.size());
  std::ranges::sort(sorted);
  std::vector<Index> firsts(points.size());
  for (std::size_t i = 0, start = 0; i < sorted.size(); ++i) {
    if (sorted[i].first != sorted[start].first)
      start = i;
    firsts[sorted[i].second] = sorted[start].second;
  }
  return firsts;
}

std::vector<Vec3> cell_centres(const RawMesh &raw) {
  std::vector<Vec3> centres(raw.cells.size());
  for (Index i = 0; i < raw.cells.size(); ++i)
    centres[i] = centroid(raw.points, raw.cells[i].first(kind_of(3, std::ssize(raw.cells[i])).n_corners));
  return centres;
}

} // namespace heart_em
