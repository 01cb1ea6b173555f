#include "transfer/assembly.h"

#include "base/error.h"
#include "base/scalar.h"
#include "transfer/neighborhood.h"
#include "transfer/row_collector.h"

#include <algorithm>
#include <fmt/format.h>
#include <numeric>

namespace heart_em {
namespace {

constexpr double coincidence = 1e-6; // of the sources' extent: files often hold floats
constexpr int fringe_neighbors = 4;
constexpr double fringe_alpha = 1.5;

/// Wendland's C2 function.
float wendland(double distance, double radius) {
  const double t = distance / radius;
  return static_cast<float>(square(square(1 - t)) * (1 + 4 * t));
}

Sites numbered(std::vector<Vec3> points, const Ownership &ownership) {
  std::vector<Index> numbers(points.size());
  std::iota(numbers.begin(), numbers.end(), ownership.first());
  return {std::move(points), std::move(numbers)};
}

Error too_far(const Vec3 &x, double distance, double allowed) {
  return input_error(
      fmt::format("the destination point ({:.6g}, {:.6g}, {:.6g}) is at a distance of {:.3g} from "
                  "the nearest source point, and at most {:.3g} can be bridged. Check that both "
                  "meshes cover the same body, in the same place and unit.",
                  x[0], x[1], x[2], distance, allowed));
}

} // namespace

Assembly::Assembly(const Communicator &ranks, std::vector<Vec3> sources, std::vector<Vec3> destinations,
                   const GeodesicGraph &graph, const InterpolantSettings &settings)
    : ranks_(ranks), settings_(settings), source_ownership_(ranks, static_cast<Index>(sources.size())),
      destination_ownership_(ranks, static_cast<Index>(destinations.size())),
      sources_(numbered(std::move(sources), source_ownership_)),
      destinations_(numbered(std::move(destinations), destination_ownership_)) {
  const double extent = BoundingBox::around(sources_.points).united(ranks).diagonal();
  if (source_ownership_.n_total() + destination_ownership_.n_total() == 0)
    return;
  if (source_ownership_.n_total() == 0 || extent == 0)
    throw input_error("an interpolation needs at least two distinct source points. Use a finer source mesh.");
  merge_coincident_sources(coincidence * extent);
  spacing_guess_ = extent / std::cbrt(n_distinct_) / 2;
  if (settings.distance == Distance::geodesic)
    anchor_sites(graph);
}

void Assembly::merge_coincident_sources(double tolerance) {
  const Sites near = sources_.in(Halo(ranks_, sources_.points, 2 * tolerance));
  PointTree tree(near.points);
  RowCollector means(source_ownership_);
  std::vector<Index> distinct;
  std::vector<Index> merged;
  for (Index i = 0; i < std::ssize(sources_.points); ++i) {
    const auto &group = tree.within(sources_.points[i], tolerance);
    for (const auto &hit : group)
      means.add(sources_.numbers[i], near, hit.point, 1.0F / static_cast<float>(group.size()));
    const auto first = [&](Index a, Index b) { return precedes(near, a, b); };
    const Index leader = near.numbers[std::ranges::min(group, first, &PointTree::Hit::point).point];
    (leader == sources_.numbers[i] ? distinct : merged).push_back(i);
  }
  merging_ = means.finish();
  merged_ = sources_.at(merged);
  sources_ = sources_.at(distinct);
  n_distinct_ = static_cast<Index>(ranks_.sum(static_cast<double>(distinct.size())));
}

void Assembly::anchor_sites(const GeodesicGraph &graph) {
  if (!ranks_.any(!graph.cells.empty()))
    throw input_error(
        "the geodesic distance needs a mesh with cells. Give one, or use the Euclidean distance.");
  const EdgeList &share = graph_.emplace(EdgeList::of(graph));
  const Sites vertices{share.points, share.numbers};
  sources_.anchor_to(ranks_, vertices, 2 * spacing_guess_);
  destinations_.anchor_to(ranks_, vertices, 2 * spacing_guess_);
}

Assembly::Matrices Assembly::basis() {
  RowCollector at_sources(source_ownership_);
  RowCollector at_destinations(destination_ownership_);
  for (Index i = 0; i < std::ssize(merged_.points); ++i) // an idle equation keeps the matrix square
    at_sources.add(merged_.numbers[i], merged_, i, 1);
  const int k = std::min(settings_.neighbors + 1, n_distinct_); // a source is its own nearest
  std::vector<double> spacings(sources_.points.size());
  const double reach = (2 + settings_.alpha * std::cbrt(k)) * spacing_guess_;
  in_growing_halos(ranks_, sources_.points, reach, [&](const Halo &halo, std::vector<Index> pending) {
    Metric metric(halo, graph(), settings_.curvature_threshold);
    Neighborhood sources(halo, sources_, metric);
    Neighborhood destinations(halo, destinations_, metric);
    std::erase_if(pending, [&](Index j) {
      const auto spacing = metric.centre_on(sources_, j) ? sources.kth_distance(k) : std::nullopt;
      if (!spacing || !metric.sees(settings_.alpha * *spacing))
        return false;
      spacings[j] = *spacing;
      const double radius = settings_.alpha * *spacing;
      for (const auto &[near, rows] : {std::pair(&sources, &at_sources), {&destinations, &at_destinations}})
        for (const auto &[i, distance] : near->within(radius))
          rows->add(near->sites().numbers[i], sources_, j, wendland(distance, radius));
      return true;
    });
    return pending;
  });
  const double mean = ranks_.sum(std::reduce(spacings.begin(), spacings.end())) / n_distinct_;
  const double greatest = ranks_.max(spacings.empty() ? 0 : std::ranges::max(spacings));
  farthest_allowed_ = std::max(6 * mean, 2 * greatest);

  return {at_sources.finish(), at_destinations.finish()};
}

SparseRows Assembly::fringe(const std::vector<Index> &positions) const {
  const Ownership ownership(ranks_, static_cast<Index>(positions.size()));
  const Sites centres = destinations_.at(positions);
  RowCollector rows(ownership);
  in_growing_halos(
      ranks_, centres.points, 4 * spacing_guess_, [&](const Halo &halo, std::vector<Index> pending) {
        Metric metric(halo, graph(), settings_.curvature_threshold);
        Neighborhood sources(halo, sources_, metric);
        const auto add_row = [&](Index i) {
          const Vec3 &x = centres.points[i];
          const auto &nearest = sources.tree().nearest(x, 1);
          if (nearest.empty() || nearest[0].distance > halo.reach() || !metric.centre_on(centres, i))
            return false;
          if (nearest[0].distance > farthest_allowed_)
            throw too_far(x, nearest[0].distance, farthest_allowed_);
          const auto spacing = sources.kth_distance(std::min(fringe_neighbors, n_distinct_));
          if (!spacing || !metric.sees(fringe_alpha * *spacing))
            return false;
          const double radius = fringe_alpha * *spacing;
          const auto &connected = sources.within(radius);
          // A splinter of the graph may hold no source at all. Only then do values cross a gap.
          for (const auto &[j, distance] : connected.empty() ? sources.tree().within(x, *spacing) : connected)
            rows.add(ownership.first() + i, sources.sites(), j, wendland(distance, radius));
          return true;
        };
        ranks_.together([&] { std::erase_if(pending, add_row); });
        return pending;
      });
  return rows.finish();
}

} // namespace heart_em
