#include "heart_em/transfer.h"

#include "base/error.h"
#include "transfer/deformation_transfer.h"

#include <algorithm>
#include <fmt/format.h>

namespace heart_em::transfer {
namespace {

std::vector<Vec3> points_of(std::span<const double> coordinates, const char *role) {
  if (coordinates.size() % 3 != 0)
    throw input_error(
        fmt::format("the {} have {} coordinates. Give three for each point.", role, coordinates.size()));
  std::vector<Vec3> points(coordinates.size() / 3);
  for (std::size_t i = 0; i < coordinates.size(); ++i)
    points[i / 3].entries[i % 3] = coordinates[i];
  return points;
}

void require_sound(const Graph &graph, std::size_t n_points) {
  if (graph.numbers.size() != n_points || std::ranges::any_of(graph.numbers, [](Index n) { return n < 0; }))
    throw input_error(
        fmt::format("the graph needs one number from 0 up for each of its {} points.", n_points));
  if (graph.points_per_cell < 2 || graph.cells.size() % graph.points_per_cell != 0)
    throw input_error(fmt::format("the graph's cells have {} entries, and points_per_cell is {}. Give whole "
                                  "cells of at least two points.",
                                  graph.cells.size(), graph.points_per_cell));
  for (const Index point : graph.cells)
    if (point < 0 || point >= static_cast<Index>(n_points))
      throw input_error(fmt::format("a cell of the graph has the point {}, but this rank gave {} points. "
                                    "Cells hold positions among those, from 0.",
                                    point, n_points));
}

InterpolantSettings settings_of(const Options &options) {
  InterpolantSettings settings{.neighbors = options.neighbors,
                               .alpha = options.alpha,
                               .distance = options.euclidean ? Distance::euclidean : Distance::geodesic,
                               .curvature_threshold = options.curvature_threshold,
                               .drop_tolerance = options.drop_tolerance};
  const Section declared = declarations(settings);
  for (const Section::Entry &entry : declared.entries()) {
    const auto require_in_range = [&](double value) {
      if (!entry.range.holds(value))
        throw input_error(fmt::format("the option {} is {}. Choose it from {} to {}.", entry.key, value,
                                      entry.range.low, entry.range.high));
    };
    if (const auto *integer = std::get_if<int *>(&entry.target))
      require_in_range(**integer);
    else if (const auto *real = std::get_if<double *>(&entry.target))
      require_in_range(**real);
  }
  return settings;
}

/// What the calls of `apply` must fit.
struct Layout {
  Communicator ranks;
  std::size_t n_sources, n_destinations;

  void require(std::span<const double> at_sources, std::span<const double> at_destinations, int width) const {
    const bool fits = width >= 1 && at_sources.size() == n_sources * width &&
                      at_destinations.size() == n_destinations * width;
    if (!ranks.any(!fits))
      return;
    ranks.together([&] {
      if (!fits)
        throw input_error(
            fmt::format("rank {} has {} sources and {} destinations, and gave {} and {} values. "
                        "Give {} for each point.",
                        ranks.rank(), n_sources, n_destinations, at_sources.size(), at_destinations.size(),
                        width >= 1 ? fmt::to_string(width) : "at least 1"));
    });
  }
};

/// The arguments of a constructor, checked and in our own types.
struct Problem {
  Communicator ranks;
  std::vector<Vec3> sources, destinations, vertices;
  GeodesicGraph graph;
  InterpolantSettings settings;

  Problem(MPI_Comm handle, std::span<const double> from, std::span<const double> to, const Graph &given,
          const Options &options)
      : ranks(handle) {
    ranks.together([&] {
      sources = points_of(from, "sources");
      destinations = points_of(to, "destinations");
      vertices = points_of(given.points, "points of the graph");
      require_sound(given, vertices.size());
      settings = settings_of(options);
    });
    graph = {vertices, given.numbers, given.cells, given.points_per_cell};
  }

  Layout layout() const { return {ranks, sources.size(), destinations.size()}; }
};

} // namespace

struct Interpolant::Implementation {
  Layout layout;
  heart_em::Interpolant interpolant;
};

Interpolant::Interpolant(MPI_Comm ranks, std::span<const double> sources,
                         std::span<const double> destinations, const Graph &graph, const Options &options) {
  const Problem problem(ranks, sources, destinations, graph, options);
  implementation_ = std::make_unique<Implementation>(Implementation{
      problem.layout(),
      {problem.ranks, problem.sources, problem.destinations, problem.graph, problem.settings}});
}

Interpolant::Interpolant(Interpolant &&) noexcept = default;
Interpolant &Interpolant::operator=(Interpolant &&) noexcept = default;
Interpolant::~Interpolant() = default;

void Interpolant::apply(std::span<const double> at_sources, std::span<double> at_destinations, int n_fields) {
  implementation_->layout.require(at_sources, at_destinations, n_fields);
  implementation_->interpolant.apply(at_sources, at_destinations, n_fields);
}

struct DeformationInterpolant::Implementation {
  Layout layout;
  DeformationTransfer transfer;
  std::vector<Mat3> given, found;
};

DeformationInterpolant::DeformationInterpolant(MPI_Comm ranks, std::span<const double> sources,
                                               std::span<const double> destinations, const Graph &graph,
                                               const Options &options, Encoding encoding) {
  const Problem problem(ranks, sources, destinations, graph, options);
  const DeformationTransferSettings settings{
      problem.settings, encoding == Encoding::svd ? DeformationEncoding::svd : DeformationEncoding::polar};
  implementation_ = std::make_unique<Implementation>(
      Implementation{problem.layout(),
                     {problem.ranks, problem.sources, problem.destinations, problem.graph, settings},
                     std::vector<Mat3>(problem.sources.size()),
                     std::vector<Mat3>(problem.destinations.size())});
}

DeformationInterpolant::DeformationInterpolant(DeformationInterpolant &&) noexcept = default;
DeformationInterpolant &DeformationInterpolant::operator=(DeformationInterpolant &&) noexcept = default;
DeformationInterpolant::~DeformationInterpolant() = default;

void DeformationInterpolant::apply(std::span<const double> at_sources, std::span<double> at_destinations) {
  Implementation &self = *implementation_;
  self.layout.require(at_sources, at_destinations, 9);
  for (std::size_t i = 0; i < at_sources.size(); ++i)
    self.given[i / 9].rows[i / 3 % 3].entries[i % 3] = at_sources[i];
  self.transfer.apply(self.given, self.found);
  for (std::size_t i = 0; i < at_destinations.size(); ++i)
    at_destinations[i] = self.found[i / 9].rows[i / 3 % 3].entries[i % 3];
}

} // namespace heart_em::transfer
