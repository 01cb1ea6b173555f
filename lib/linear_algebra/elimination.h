#pragma once

#include "linear_algebra/block_matrix.h"
#include "parallel/communicator.h"

namespace heart_em {

/// How ranks share a point: its number in the whole mesh, and the lowest and highest rank that hold it.
struct Sharing {
  Index number = 0;
  int first_rank = 0;
  int last_rank = 0;

  bool is_shared() const { return first_rank != last_rank; }
};

/// Points that are eliminated together in a dense matrix. All go by their slots: their places in the order
/// of elimination.
struct Front {
  Index first_pivot = 0;
  int n_pivots = 0;
  std::vector<Index> boundary; ///< The later slots that the pivots are coupled with, rising.
  int n_children = 0;          ///< How many of the latest remainders of this rank the front takes up.
  int partner = -1;            ///< A rank whose last remainder it takes up too.
  std::vector<Index> partner_boundary;

  int n_rows() const { return n_pivots + static_cast<int>(boundary.size()); }
};

/// One rank's part in a multifrontal factorisation. It eliminates its own points in METIS's nested
/// dissection. Ranks then join in a binary tree, each step of which eliminates the points between two halves.
struct Elimination {
  std::vector<Index> slots;         ///< Of each local point.
  Index n_slots = 0;                ///< Also counts other ranks' points that pass through this one.
  std::vector<Front> fronts;        ///< Children before their parents.
  std::size_t last_local_front = 0; ///< Has no pivots, and all shared points as its boundary.
  int parent_rank = -1;             ///< Takes up the remainder of the last front.

  Elimination(const Communicator &ranks, const Sparsity &sparsity, std::span<const Sharing> sharing);
};

} // namespace heart_em
