#include "transfer/neighborhood.h"

#include <algorithm>

namespace heart_em {
namespace {

/// A path along edges is longer than the straight line by up to about this factor, even in a flat mesh.
constexpr double zigzag = 1.25;

} // namespace

Metric::Metric(const Halo &halo, const EdgeList *graph, double beta) : beta_(beta), reach_(halo.reach()) {
  if (graph)
    geodesics_.emplace(halo, *graph);
}

bool Metric::centre_on(const Sites &sites, Index i) {
  centre_ = sites.points[i];
  if (!geodesics_)
    return true;
  anchor_ = geodesics_->vertex(sites.anchors[i]);
  if (anchor_ >= 0)
    geodesics_->start_at(anchor_);
  return anchor_ >= 0;
}

double Metric::longest_path(double radius) const {
  return zigzag * (radius + geodesics_->longest_edge(anchor_));
}

bool Metric::sees(double radius) const {
  const double needed =
      geodesics_ ? norm(geodesics_->point(anchor_) - centre_) + longest_path(radius) : radius;
  return 1.001 * needed <= reach_;
}

std::vector<Index> Metric::vertices_of(const Sites &sites) const {
  std::vector<Index> vertices(sites.points.size(), -1);
  if (geodesics_)
    std::ranges::transform(sites.anchors, vertices.begin(), [&](Index n) { return geodesics_->vertex(n); });
  return vertices;
}

double Metric::distance(double straight, Index vertex, double radius) {
  if (!geodesics_ || vertex == anchor_)
    return straight;
  if (vertex < 0)
    return INFINITY;
  // Comparing the path with the line between its own ends keeps the anchors' offsets out of the detour.
  const double line = norm(geodesics_->point(vertex) - geodesics_->point(anchor_));
  const double harmless = zigzag * (line + beta_ * geodesics_->longest_edge(anchor_));
  const double path = geodesics_->path_to(vertex, harmless, longest_path(radius));
  return std::isinf(path) ? path : straight + std::max(0.0, path - harmless) / zigzag;
}

Neighborhood::Neighborhood(const Halo &halo, const Sites &owned, Metric &metric)
    : metric_(metric), sites_(owned.in(halo)), vertices_(metric.vertices_of(sites_)), tree_(sites_.points) {}

std::optional<double> Neighborhood::kth_distance(int k) {
  const auto &nearest = tree_.nearest(metric_.centre(), k);
  if (std::ssize(nearest) < k)
    return {};
  const double straight = nearest.back().distance;
  const double most = 2 * straight;
  if (!metric_.sees(most))
    return {};
  const auto measure = [&](const Hit &hit) {
    return metric_.distance(hit.distance, vertices_[hit.point], most);
  };
  if (std::ranges::all_of(nearest, [&](const Hit &hit) { return measure(hit) <= straight; }))
    return straight;
  if (std::ssize(within(most)) < k)
    return most;
  std::ranges::nth_element(hits_, hits_.begin() + k - 1, {}, &Hit::distance);
  return hits_[k - 1].distance;
}

const std::vector<Neighborhood::Hit> &Neighborhood::within(double radius) {
  hits_.clear();
  for (const Hit &hit : tree_.within(metric_.centre(), radius))
    if (const double d = metric_.distance(hit.distance, vertices_[hit.point], radius); d < radius)
      hits_.push_back({hit.point, d});
  return hits_;
}

} // namespace heart_em
