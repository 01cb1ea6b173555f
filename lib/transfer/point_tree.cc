#include "transfer/point_tree.h"

#include <algorithm>
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace heart_em {
namespace {

namespace geometry = boost::geometry;
using Point = geometry::model::point<double, 3, geometry::cs::cartesian>;
using Leaf = std::pair<Point, Index>;

Point to_point(const Vec3 &x) {
  return {x[0], x[1], x[2]};
}

auto collector(const Vec3 &x, double radius, std::vector<PointTree::Hit> &hits) {
  hits.clear();
  return boost::make_function_output_iterator([&x, radius, &hits](const Leaf &leaf) {
    const double distance = norm(Vec3{leaf.first.get<0>(), leaf.first.get<1>(), leaf.first.get<2>()} - x);
    if (distance <= radius)
      hits.push_back({leaf.second, distance});
  });
}

} // namespace

struct PointTree::Tree {
  geometry::index::rtree<Leaf, geometry::index::linear<16>> leaves;
};

PointTree::PointTree(std::span<const Vec3> points) {
  std::vector<Leaf> leaves;
  leaves.reserve(points.size());
  for (const Vec3 &x : points)
    leaves.emplace_back(to_point(x), static_cast<Index>(leaves.size()));
  tree_ = std::make_unique<Tree>(Tree{{leaves.begin(), leaves.end()}});
}

PointTree::~PointTree() = default;

const std::vector<PointTree::Hit> &PointTree::nearest(const Vec3 &x, int count) {
  tree_->leaves.query(geometry::index::nearest(to_point(x), count), collector(x, INFINITY, hits_));
  std::ranges::sort(hits_, {}, &Hit::distance);
  return hits_;
}

const std::vector<PointTree::Hit> &PointTree::within(const Vec3 &x, double radius) {
  const Vec3 half = (1 + 1e-6) * Vec3{radius, radius, radius}; // rounding must not cut the ball
  const geometry::model::box<Point> box(to_point(x - half), to_point(x + half));
  tree_->leaves.query(geometry::index::intersects(box), collector(x, radius, hits_));
  return hits_;
}

} // namespace heart_em
