#include "mesher/islands.h"

#include "mesh/topology.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <map>

namespace heart_em {

namespace {

std::vector<bool> find_islands(const Mesh &mesh, const Connectivity &neighbours,
                               std::span<const int> scattered) {
  const Index n = mesh.cells.size();
  boost::disjoint_sets_with_storage<> pieces(n);
  for (Index c = 0; c < n; ++c)
    for (const Index other : neighbours[c])
      if (other > c && mesh.cell_labels[other] == mesh.cell_labels[c])
        pieces.union_set(c, other);

  std::vector<double> volumes(n);
  std::map<int, double> largest;
  for (Index c = 0; c < n; ++c) {
    const double so_far = volumes[pieces.find_set(c)] += volume(mesh.points, mesh.cells[c]);
    largest[mesh.cell_labels[c]] = std::max(largest[mesh.cell_labels[c]], so_far);
  }
  std::vector<bool> is_island(n);
  for (Index c = 0; c < n; ++c) {
    const double share = std::ranges::count(scattered, mesh.cell_labels[c]) > 0 ? 0.1 : 1;
    is_island[c] = volumes[pieces.find_set(c)] < share * largest[mesh.cell_labels[c]];
  }
  return is_island;
}

} // namespace

void absorb_islands(Mesh &mesh, std::span<const int> scattered) {
  const Connectivity neighbours = face_neighbours(mesh);
  std::vector<bool> is_island = find_islands(mesh, neighbours, scattered);
  for (bool changed = true; changed;) {
    changed = false;
    for (Index c = 0; c < mesh.cells.size(); ++c)
      for (const Index other : neighbours[c])
        if (is_island[c] && other != no_index && !is_island[other]) {
          mesh.cell_labels[c] = mesh.cell_labels[other];
          is_island[c] = false;
          changed = true;
        }
  }
}

} // namespace heart_em
