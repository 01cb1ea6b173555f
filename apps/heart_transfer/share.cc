#include "apps/heart_transfer/share.h"

#include "transfer/sites.h"

#include <algorithm>
#include <unordered_map>

namespace heart_em {

Sharing::Cloud::Cloud(std::vector<Vec3> sites) : points(std::move(sites)), order(locality_order(points)) {}

BoundingBox Sharing::Cloud::box() const {
  return BoundingBox::around(items_at(points, order));
}

std::vector<Index> Sharing::Cloud::positions(int rank, int n_ranks) const {
  const auto start = [&](int r) { return order.begin() + std::ssize(order) * r / n_ranks; };
  return {start(rank), start(rank + 1)};
}

Sharing::Sharing(const VtuFile &from, const VtuField &field, const VtuFile &to, const VtuFile *graph)
    : field_(field), graph_(graph), sources_(from.sites(field.on_cells)),
      destinations_(to.sites(field.on_cells)),
      cell_centres_(graph ? graph->sites(true) : std::vector<Vec3>()),
      cells_(graph ? graph->welded_cells() : std::vector<Index>()) {
  std::erase_if(sources_.order, [unused = from.unused(field.on_cells)](Index i) { return unused[i]; });
  std::erase_if(destinations_.order, [&, body = sources_.box(), unused = to.unused(field.on_cells)](Index i) {
    return unused[i] && !body.holds(destinations_.points[i]);
  });
}

Share Sharing::share(int rank, int n_ranks) const {
  Share share{.n_components = field_.n_components, .positions = destinations_.positions(rank, n_ranks)};
  share.destinations = items_at(destinations_.points, share.positions);
  for (const std::size_t i : sources_.positions(rank, n_ranks)) {
    share.sources.push_back(sources_.points[i]);
    std::copy_n(&field_.values[i * field_.n_components], field_.n_components,
                std::back_inserter(share.values));
  }
  if (graph_)
    add_cells(cell_centres_.positions(rank, n_ranks), share);
  return share;
}

void Sharing::add_cells(const std::vector<Index> &positions, Share &share) const {
  share.points_per_cell = graph_->points_per_cell();
  std::unordered_map<Index, Index> local;
  for (const std::size_t cell : positions)
    for (const Index number :
         std::span(cells_).subspan(cell * share.points_per_cell, share.points_per_cell)) {
      const auto [entry, is_new] = local.try_emplace(number, local.size());
      if (is_new)
        share.graph_numbers.push_back(number);
      share.cells.push_back(entry->second);
    }
  share.graph_points = items_at(graph_->points(), share.graph_numbers);
}

} // namespace heart_em
