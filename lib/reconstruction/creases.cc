#include "reconstruction/creases.h"

#include "mesh/topology.h"

#include <algorithm>
#include <numbers>

namespace heart_em {
namespace {

struct SharedEdge {
  std::array<Index, 2> points;
  std::vector<Index> triangles;

  double length(std::span<const Vec3> all) const { return norm(all[points[1]] - all[points[0]]); }
};

void for_edges(const Connectivity &triangles, const std::function<void(const SharedEdge &)> &visit) {
  std::vector<std::array<Index, 3>> sides;
  for (Index t = 0; t < triangles.size(); ++t)
    for (int i = 0; i < 3; ++i) {
      const auto [low, high] = std::minmax(triangles[t][i], triangles[t][(i + 1) % 3]);
      sides.push_back({low, high, t});
    }
  std::ranges::sort(sides);
  SharedEdge edge;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    edge.points = {sides[i][0], sides[i][1]};
    edge.triangles.push_back(sides[i][2]);
    if (i + 1 == sides.size() || sides[i + 1][0] != sides[i][0] || sides[i + 1][1] != sides[i][1]) {
      visit(edge);
      edge.triangles.clear();
    }
  }
}

/// The angle by which the surface turns at an edge of two triangles [degrees].
double turn_at(const SurfaceFile &surface, const SharedEdge &edge) {
  const Vec3 &start = surface.points[edge.points[0]];
  const auto normal = [&](Index triangle) {
    return normalized(cross(surface.points[edge.points[1]] - start,
                            centroid(surface.points, surface.triangles[triangle]) - start));
  };
  const double cosine = -dot(normal(edge.triangles[0]), normal(edge.triangles[1]));
  return std::acos(std::clamp(cosine, -1.0, 1.0)) * 180 / std::numbers::pi;
}

/// The border between two labels is taken whole if most of it is sharp.
Connectivity sharp_edges(const SurfaceFile &surface) {
  constexpr double sharp_at_border = 35, sharp_elsewhere = 70;
  struct Border {
    std::vector<Index> ends;
    double sharp_less_smooth = 0;
  };
  std::map<std::pair<int, int>, Border> borders;
  Connectivity edges{2};
  for_edges(surface.triangles, [&](const SharedEdge &edge) {
    if (edge.triangles.size() != 2)
      return;
    const auto [one, other] =
        std::minmax(surface.labels[edge.triangles[0]], surface.labels[edge.triangles[1]]);
    if (one != other) {
      Border &border = borders[{one, other}];
      border.ends.insert(border.ends.end(), edge.points.begin(), edge.points.end());
      border.sharp_less_smooth +=
          (turn_at(surface, edge) > sharp_at_border ? 1 : -2) * edge.length(surface.points);
    } else if (turn_at(surface, edge) > sharp_elsewhere) {
      edges.push_back(edge.points);
    }
  });
  for (const auto &[labels, border] : borders)
    if (border.sharp_less_smooth > 0)
      edges.push_back(border.ends);
  return edges;
}

/// The neighbours of each point along the sharp edges.
using CreaseGraph = std::map<Index, std::vector<Index>>;

CreaseGraph graph_of_long_nets(const SurfaceFile &surface, double least_length) {
  const Connectivity edges = sharp_edges(surface);
  CreaseGraph graph;
  const auto all = [](Index) { return true; };
  for (const auto &net : pieces_joined_by_points(edges, Index(surface.points.size()), all).lists()) {
    double length = 0;
    for (const Index edge : net)
      length += norm(surface.points[edges[edge][1]] - surface.points[edges[edge][0]]);
    for (const Index edge : net)
      for (int end = 0; end < 2 && length >= least_length; ++end)
        graph[edges[edge][end]].push_back(edges[edge][1 - end]);
  }
  return graph;
}

/// Takes an edge at `point` out of the graph, and returns its other end.
Index follow(CreaseGraph &graph, Index point) {
  const Index next = graph[point].back();
  graph[point].pop_back();
  std::erase(graph[next], point);
  return next;
}

} // namespace

std::vector<std::vector<Vec3>> find_creases(const SurfaceFile &surface, double size) {
  CreaseGraph graph = graph_of_long_nets(surface, 4 * size);
  for (const auto &entry : graph)
    for (Index loose = entry.first; graph[loose].size() == 1;)
      loose = follow(graph, loose);
  const CreaseGraph whole = graph;

  std::vector<std::vector<Vec3>> creases;
  for (const std::size_t least_degree : {3, 2}) // Lines between corners first, and then plain loops.
    for (const auto &[start, all_neighbours] : whole)
      while (all_neighbours.size() >= least_degree && !graph[start].empty()) {
        std::vector<Vec3> &line = creases.emplace_back(1, surface.points[start]);
        Index point = start;
        do {
          point = follow(graph, point);
          const Vec3 from = line.back(), to = surface.points[point];
          for (int n = int(4 * norm(to - from) / size) + 1, i = 1; i < n; ++i)
            line.push_back(from + double(i) / n * (to - from));
          line.push_back(to);
        } while (point != start && whole.at(point).size() == 2);
      }
  return creases;
}

OpenEdges find_open_edges(std::span<const Vec3> points, const Connectivity &triangles) {
  OpenEdges open;
  double longest = 0;
  for_edges(triangles, [&](const SharedEdge &edge) {
    const double length = edge.triangles.size() % 2 == 1 ? edge.length(points) : 0;
    open.length += length;
    if (length > longest) {
      longest = length;
      open.place = centroid(points, edge.points);
    }
  });
  return open;
}

} // namespace heart_em
