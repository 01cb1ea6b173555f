#include "mechanics/subdomain.h"

#include "linear_algebra/vectors.h"
#include "mesh/partition.h"
#include "mesh/piece.h"
#include "mesh/topology.h"

#include <algorithm>
#include <numeric>

namespace heart_em {
namespace {

/// Follows the points in the order that MeshSplit gives them, in which neighbours lie close together.
std::vector<Index> cells_by_region_and_place(const Anatomy &anatomy) {
  std::vector<Index> order(anatomy.mesh.cells.size());
  std::iota(order.begin(), order.end(), 0);
  const MeshPiece sorted = MeshSplit(anatomy.mesh, order, 1).piece(0);
  std::vector<Index> place(order.size());
  for (Index c = 0; c < sorted.mesh.cells.size(); ++c)
    place[sorted.original_cells[c]] = std::ranges::min(sorted.mesh.cells[c]);
  std::ranges::stable_sort(order, {}, [&](Index c) { return std::pair(anatomy.regions[c], place[c]); });
  return order;
}

} // namespace

Subdomain::Subdomain(const Communicator &ranks, const Anatomy &anatomy)
    : ranks(ranks), local_points_(anatomy.mesh.n_points(), -1), local_faces_(anatomy.mesh.faces.size(), -1) {
  const Mesh &whole = anatomy.mesh;
  std::vector<int> parts;
  ranks.on_root([&] { parts = partition_cells(whole, ranks.size()); });
  ranks.broadcast(parts);

  std::vector<Sharing> shared_by(whole.n_points(), {-1, ranks.size(), -1});
  std::vector<bool> is_here(whole.n_points(), false);
  std::vector<Index> by_owner;
  for (const Index c : cells_by_region_and_place(anatomy)) {
    if (parts[c] == ranks.rank())
      cell_numbers.push_back(c);
    for (const Index point : whole.cells[c]) {
      Sharing &entry = shared_by[point];
      if (entry.number < 0)
        by_owner.push_back(point);
      entry = {point, std::min(entry.first_rank, parts[c]), std::max(entry.last_rank, parts[c])};
      is_here[point] = is_here[point] || parts[c] == ranks.rank();
    }
  }
  std::stable_sort(by_owner.begin(), by_owner.end(),
                   [&](Index a, Index b) { return shared_by[a].first_rank < shared_by[b].first_rank; });

  for (const bool owned : {true, false})
    for (std::size_t i = 0; i < by_owner.size(); ++i) {
      const Index point = by_owner[i];
      if (!is_here[point] || (shared_by[point].first_rank == ranks.rank()) != owned)
        continue;
      local_points_[point] = mesh.n_points();
      mesh.points.push_back(whole.points[point]);
      sharing.push_back(shared_by[point]);
      if (owned)
        ++n_owned;
      else
        ghosts_.push_back(static_cast<Index>(i));
    }

  const auto append = [&](Connectivity &local, std::span<const Index> item) {
    for (const Index point : item)
      local.points.push_back(local_points_[point]);
  };
  mesh.cells.width = whole.cells.width;
  mesh.faces.width = whole.faces.width;
  for (const Index c : cell_numbers) {
    append(mesh.cells, whole.cells[c]);
    regions.push_back(anatomy.regions[c]);
  }
  const std::vector<Index> cell_of_face = match_faces(whole.faces, whole.cells, whole.n_points());
  for (Index f = 0; f < whole.faces.size(); ++f)
    if (parts[cell_of_face[f]] == ranks.rank()) {
      local_faces_[f] = mesh.faces.size();
      append(mesh.faces, whole.faces[f]);
    }
}

std::pair<Index, Index> Subdomain::cells_of(Region region) const {
  const auto [first, last] = std::equal_range(regions.begin(), regions.end(), region);
  return {first - regions.begin(), last - regions.begin()};
}

std::vector<Index> Subdomain::local_faces(std::span<const Index> faces) const {
  std::vector<Index> local;
  for (const Index face : faces)
    if (local_faces_[face] >= 0)
      local.push_back(local_faces_[face]);
  return local;
}

std::vector<Vec3> Subdomain::to_whole(const std::vector<Vec3> &local) const {
  std::vector<Vec3> whole(local_points_.size());
  for (Index i = 0; i < n_owned; ++i)
    whole[sharing[i].number] = local[i];
  ranks.sum(flat(whole));
  return whole;
}

void Subdomain::archive_points(StateArchive &archive, const std::string &name,
                               std::vector<Vec3> &field) const {
  std::vector<Index> numbers(sharing.size());
  std::ranges::transform(sharing, numbers.begin(), &Sharing::number);
  field.resize(sharing.size());
  archive.spread(name, numbers, 3, flat(field));
}

} // namespace heart_em
