#include "anatomy/point_finder.h"

#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>
#include <numeric>

namespace heart_em {
namespace {

namespace bg = boost::geometry;
using Point = bg::model::point<double, 3, bg::cs::cartesian>;
using Entry = std::pair<Point, Index>;

std::vector<Index> all_below(std::size_t n) {
  std::vector<Index> numbers(n);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

} // namespace

struct PointFinder::Tree : bg::index::rtree<Entry, bg::index::linear<16>> {
  using rtree::rtree;
};

PointFinder::PointFinder(std::span<const Vec3> points) : PointFinder(points, all_below(points.size())) {}

PointFinder::PointFinder(std::span<const Vec3> points, std::span<const Index> chosen) {
  if (chosen.empty())
    throw std::logic_error("a search among no points");
  std::vector<Entry> entries;
  entries.reserve(chosen.size());
  for (const Index i : chosen)
    entries.emplace_back(Point(points[i][0], points[i][1], points[i][2]), i);
  tree_ = std::make_unique<Tree>(entries.begin(), entries.end());
}

PointFinder::~PointFinder() = default;

std::vector<Index> PointFinder::nearest(const Vec3 &position, int count) const {
  std::vector<Index> places;
  tree_->query(
      bg::index::nearest(Point(position[0], position[1], position[2]), count),
      boost::make_function_output_iterator([&](const Entry &entry) { places.push_back(entry.second); }));
  return places;
}

} // namespace heart_em
