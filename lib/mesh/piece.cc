#include "mesh/piece.h"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace heart_em {
namespace {

/// Runs of this many points, from a piece's first, are compact: a row of the widest SIMD matrix slice.
constexpr Index run_length = 16;
/// Within this many points, those with equally many cells come together, which saves padding in such slices.
constexpr Index window = 4 * run_length;

/// Moves the `n_lower` points that lie lowest along the longest side of their box to the front.
void bisect(const Mesh &mesh, std::span<Index> points, std::size_t n_lower) {
  if (points.empty())
    return;
  Vec3 low = mesh.points[points[0]];
  Vec3 high = low;
  for (const Index p : points)
    for (int i = 0; i < 3; ++i) {
      low[i] = std::min(low[i], mesh.points[p][i]);
      high[i] = std::max(high[i], mesh.points[p][i]);
    }
  const Vec3 sides = high - low;
  const auto axis = static_cast<int>(std::ranges::max_element(sides.entries) - sides.entries);
  std::ranges::nth_element(points, points.begin() + n_lower, {},
                           [&](Index p) { return std::pair(mesh.points[p][axis], p); });
}

/// Brings the points of the pieces `first` to `last` - 1 into their runs.
void share_out(const Mesh &mesh, std::span<Index> all, std::span<const Index> starts, int first, int last) {
  if (last - first < 2)
    return;
  const int middle = (first + last) / 2;
  bisect(mesh, all.subspan(starts[first], starts[last] - starts[first]), starts[middle] - starts[first]);
  share_out(mesh, all, starts, first, middle);
  share_out(mesh, all, starts, middle, last);
}

/// Orders the points `begin` to `end` - 1 of a piece as the leaves of a k-d tree.
void order(const Mesh &mesh, std::span<const int> valences, std::span<Index> owned, Index begin, Index end) {
  const auto points = owned.subspan(begin, end - begin);
  const auto n_blocks = [&](Index size) { return (end - 1) / size - begin / size + 1; };
  if (n_blocks(run_length) == 1)
    return;
  const Index size = n_blocks(window) > 1 ? window : run_length;
  const Index middle = (begin / size + n_blocks(size) / 2) * size;
  bisect(mesh, points, middle - begin);
  order(mesh, valences, owned, begin, middle);
  order(mesh, valences, owned, middle, end);
  if (size == run_length)
    std::ranges::stable_sort(points, {}, [&](Index p) { return valences[p]; });
}

void order_by_groups(const Mesh &mesh, std::span<const int> valences, std::span<const int> groups,
                     std::span<Index> owned) {
  const auto group = [&](Index p) { return groups.empty() ? 0 : groups[p]; };
  std::ranges::stable_sort(owned, {}, group);
  for (auto begin = owned.begin(); begin != owned.end();) {
    const auto end = std::ranges::upper_bound(owned, group(*begin), {}, group);
    order(mesh, valences, owned, begin - owned.begin(), end - owned.begin());
    begin = end;
  }
}

} // namespace

MeshSplit::MeshSplit(const Mesh &mesh, std::span<const Index> cells, int n_pieces,
                     std::span<const int> groups)
    : mesh_(mesh), global_(mesh.n_points(), -1), cells_(n_pieces) {
  std::vector<int> valences(mesh.n_points());
  for (const Index c : cells)
    for (const Index p : mesh.cells[c])
      ++valences[p];
  for (Index p = 0; p < mesh.n_points(); ++p)
    if (valences[p] > 0)
      original_.push_back(p);

  for (int rank = 0; rank <= n_pieces; ++rank)
    starts_.push_back(static_cast<Index>(original_.size() * rank / n_pieces));
  share_out(mesh, original_, starts_, 0, n_pieces);

  std::vector<int> owners(mesh.n_points());
  for (int rank = 0; rank < n_pieces; ++rank) {
    order_by_groups(mesh, valences, groups,
                    std::span(original_).subspan(starts_[rank], starts_[rank + 1] - starts_[rank]));
    for (Index g = starts_[rank]; g < starts_[rank + 1]; ++g) {
      global_[original_[g]] = g;
      owners[original_[g]] = rank;
    }
  }
  for (const Index c : cells)
    for (const Index p : mesh.cells[c])
      if (auto &list = cells_[owners[p]]; list.empty() || list.back() != c)
        list.push_back(c);
}

MeshPiece MeshSplit::piece(int rank) const {
  const Index first = starts_[rank];
  MeshPiece piece{.n_owned = starts_[rank + 1] - first};
  const auto owns = [&](Index p) { return global_[p] >= first && global_[p] < starts_[rank + 1]; };

  std::vector<Index> ghosts;
  std::vector<std::tuple<bool, Index, Index>> cells; // in the halo, place in the numbering, cell
  for (const Index c : cells_[rank]) {
    const Index leader = mesh_.cells[c][0];
    cells.emplace_back(!owns(leader), global_[leader], c);
    piece.n_own_cells += owns(leader);
    for (const Index p : mesh_.cells[c])
      if (!owns(p))
        ghosts.push_back(global_[p]);
  }
  std::ranges::sort(cells);
  std::ranges::sort(ghosts);
  ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());

  piece.global_points.resize(piece.n_owned);
  std::iota(piece.global_points.begin(), piece.global_points.end(), first);
  piece.global_points.insert(piece.global_points.end(), ghosts.begin(), ghosts.end());
  for (const Index g : piece.global_points) {
    piece.original_points.push_back(original_[g]);
    piece.mesh.points.push_back(mesh_.points[original_[g]]);
  }

  piece.mesh.cells.width = mesh_.cells.width;
  piece.mesh.faces.width = mesh_.faces.width;
  for (const auto &[in_halo, place, c] : cells) {
    piece.original_cells.push_back(c);
    if (!mesh_.cell_labels.empty())
      piece.mesh.cell_labels.push_back(mesh_.cell_labels[c]);
    for (const Index p : mesh_.cells[c])
      piece.mesh.cells.points.push_back(
          owns(p) ? global_[p] - first
                  : piece.n_owned + (std::ranges::lower_bound(ghosts, global_[p]) - ghosts.begin()));
  }
  return piece;
}

MeshPiece whole_piece(const Mesh &mesh) {
  std::vector<Index> cells(mesh.cells.size());
  std::iota(cells.begin(), cells.end(), 0);
  return MeshSplit(mesh, cells, 1).piece(0);
}

} // namespace heart_em
