#pragma once

#include "mesh/mesh.h"

namespace heart_em {

/// One rank's share of a mesh: the points that it owns, and every cell that touches one of them.
struct MeshPiece {
  /// Owned points and then ghosts; own cells and then the halo. It has no faces.
  Mesh mesh;
  Index n_owned = 0;
  Index n_own_cells = 0; ///< Each cell is the own cell of one rank.
  /// Of each point. The ranks own runs of these numbers, in their order, and the ghosts' numbers rise.
  std::vector<Index> global_points;
  std::vector<Index> original_points; ///< The number of each point in the mesh that was split.
  std::vector<Index> original_cells;

  std::span<const Vec3> owned_points() const { return std::span(mesh.points).first(n_owned); }
  /// As GhostExchange takes them.
  std::span<const Index> ghosts() const { return std::span(global_points).subspan(n_owned); }

  void members(auto &visit) {
    visit(mesh, n_owned, n_own_cells, global_points, original_points, original_cells);
  }
};

/// Cuts some cells of a mesh into pieces that own equally many points, and numbers the points so that short
/// runs of them lie close together. It refers to `mesh`.
class MeshSplit {
public:
  /// `groups` is empty, or holds a number for each point of the mesh by which a piece sorts its own points.
  MeshSplit(const Mesh &mesh, std::span<const Index> cells, int n_pieces, std::span<const int> groups = {});

  MeshPiece piece(int rank) const;

private:
  const Mesh &mesh_;
  std::vector<Index> original_; ///< By global number.
  std::vector<Index> global_;   ///< By original number.
  std::vector<Index> starts_;   ///< Of each piece's run, and the end of the last.
  std::vector<std::vector<Index>> cells_;
};

/// The whole of a mesh as one piece.
MeshPiece whole_piece(const Mesh &mesh);

} // namespace heart_em
