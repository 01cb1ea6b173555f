#pragma once

#include "anatomy/anatomy.h"
#include "linear_algebra/elimination.h"
#include "parallel/ghost_exchange.h"
#include "parallel/state_archive.h"

namespace heart_em {

/// One rank's cells of the mechanics mesh, with all their points. Cells are sorted by region, and the points
/// that the rank owns come first.
class Subdomain {
public:
  /// Every rank passes the whole anatomy.
  Subdomain(const Communicator &ranks, const Anatomy &anatomy);

  Communicator ranks;
  Mesh mesh;
  Index n_owned = 0;
  std::vector<Region> regions;
  std::vector<Sharing> sharing;
  std::vector<Index> cell_numbers; ///< In the whole mesh.

  /// The first cell of a region, and the one after its last.
  std::pair<Index, Index> cells_of(Region region) const;
  /// The local number of a point of the whole mesh, or -1.
  Index local_point(Index point) const { return local_points_[point]; }
  /// The local numbers of those of the whole mesh's faces that are here.
  std::vector<Index> local_faces(std::span<const Index> faces) const;
  GhostExchange exchange(int width) const { return {ranks, n_owned, ghosts_, width}; }

  /// A field on the local points as one on the whole mesh, on all ranks.
  std::vector<Vec3> to_whole(const std::vector<Vec3> &local) const;
  void archive_points(StateArchive &archive, const std::string &name, std::vector<Vec3> &field) const;

private:
  std::vector<Index> ghosts_, local_points_, local_faces_;
};

} // namespace heart_em
