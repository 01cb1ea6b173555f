#include "anatomy/face_graph.h"

#include "mesh/element.h"

#include <numbers>

namespace heart_em {
namespace {

/// Paths over a surface of which no two cross the same edge. By Menger's theorem there are as many as the
/// narrowest passage has edges.
class Paths {
public:
  explicit Paths(const FaceGraph &graph) : graph_(graph), flow_(graph.across.points.size()) {}

  /// Adds a path and returns nothing, or else returns the faces that lie before the passage.
  std::optional<std::vector<Index>> add(const std::vector<Index> &from, const std::vector<Index> &to) {
    std::vector<Index> previous(graph_.faces.size(), no_index);
    std::vector<Index> reached = graph_.spread(from, [&](Index a, Index b) {
      if (flow(a, b) > 0)
        return false;
      previous[b] = a;
      return true;
    });
    const auto end = std::ranges::find_if(to, [&](Index i) { return previous[i] != no_index; });
    if (end == to.end())
      return reached;
    for (Index i = *end; previous[i] != no_index; i = previous[i]) {
      ++flow(previous[i], i);
      --flow(i, previous[i]);
    }
    return {};
  }

private:
  int &flow(Index a, Index b) {
    return flow_[&*std::ranges::find(graph_.across[a], b) - graph_.across.points.data()];
  }

  const FaceGraph &graph_;
  std::vector<int> flow_;
};

} // namespace

FaceGraph::FaceGraph(const Mesh &mesh, IndexSet chosen)
    : faces(std::move(chosen)), across{Element::of_faces(mesh).n_corners} {
  const Connectivity surface = mesh.faces.subset(faces);
  const Incidence faces_at(surface, mesh.n_points());
  std::vector<Index> at_edge;
  for (Index i = 0; i < surface.size(); ++i)
    for (int corner = 0; corner < across.width; ++corner) {
      at_edge.clear();
      std::ranges::set_intersection(faces_at[surface[i][corner]],
                                    faces_at[surface[i][(corner + 1) % across.width]],
                                    std::back_inserter(at_edge));
      across.points.push_back(at_edge.size() == 2 ? at_edge[0] + at_edge[1] - i : no_index);
    }
}

std::vector<Index> FaceGraph::spread(std::vector<Index> seeds,
                                     const std::function<bool(Index, Index)> &allows) const {
  std::vector<bool> is_reached(faces.size());
  for (const Index seed : seeds)
    is_reached[seed] = true;
  for (std::size_t next = 0; next < seeds.size(); ++next)
    for (const Index from = seeds[next]; const Index to : across[from])
      if (to != no_index && !is_reached[to] && (!allows || allows(from, to))) {
        is_reached[to] = true;
        seeds.push_back(to);
      }
  return seeds;
}

std::vector<IndexSet> patches_of(const Mesh &mesh, const IndexSet &faces) {
  std::vector<IndexSet> patches = pieces_joined_by_edges(mesh.faces.subset(faces), mesh.n_points()).lists();
  for (IndexSet &patch : patches)
    for (Index &i : patch)
      i = faces[i];
  return patches;
}

std::optional<Neck> find_neck(const Mesh &mesh, const IndexSet &faces) {
  constexpr double share_of_width = 0.25;
  constexpr std::size_t parts_per_end = 6; // Each of the two ends is a sixth of the surface.
  const FaceGraph graph(mesh, faces);
  std::vector<Index> one_end = graph.spread({graph.spread({0}).back()});
  std::vector<Index> other_end = graph.spread({one_end.back()});
  const std::size_t n_reached = one_end.size();
  one_end.resize(n_reached / parts_per_end);
  other_end.resize(n_reached / parts_per_end);
  if (one_end.empty())
    return {};

  const double area = surface_area(mesh, faces);
  const double edge =
      std::sqrt(area / double(faces.size()) * (graph.across.width == 3 ? 4 / std::sqrt(3) : 1));
  const double widest = share_of_width * std::sqrt(area / std::numbers::pi);
  Paths paths(graph);
  for (int count = 0; count * edge < std::numbers::pi * widest; ++count)
    if (auto before = paths.add(one_end, other_end)) {
      std::ranges::sort(*before);
      IndexSet border;
      for (const Index i : *before)
        for (const Index j : graph.across[i])
          if (j != no_index && !std::ranges::binary_search(*before, j))
            border.insert(border.end(), {faces[i], faces[j]});
      if (border.empty())
        return {};
      std::ranges::sort(border);
      border.erase(std::unique(border.begin(), border.end()), border.end());
      return Neck{surface_centre(mesh, border), count * edge / std::numbers::pi, border};
    }
  return {};
}

} // namespace heart_em
