#pragma once

#include "linear_algebra/elimination.h"
#include "linear_algebra/panel.h"

namespace heart_em {

/// A distributed sparse Cholesky factorisation that is made to be kept and applied many times.
///
/// LAPACK factors the fronts in double precision. The factor is then stored and applied in single
/// precision, which halves the traffic that bounds a solve; the relative error of a solution is about 1e-7
/// times the square root of the condition number. All methods are collective.
class Cholesky {
public:
  Cholesky(const Communicator &ranks, const Sparsity &sparsity, std::span<const Sharing> sharing);
  Cholesky(const Cholesky &) = delete;
  Cholesky &operator=(const Cholesky &) = delete;

  /// Factors the sum of the ranks' matrices. Returns false if it is not positive definite.
  bool factor(const BlockMatrix &matrix);
  /// Takes this rank's terms of the right-hand side, and leaves the solution at all its points. Terms that
  /// nearly cancel between ranks should be summed beforehand, as they are rounded here.
  void solve(std::vector<Vec3> &x) const;

private:
  /// Where a block of the matrix goes, by slots with row >= column.
  struct Entry {
    Index block, row, column;
    bool is_transposed;
  };

  void forward(std::size_t front) const;
  void backward(std::size_t front) const;
  Vector<float> *load_front(std::size_t front) const;
  void send_slots(const std::vector<Index> &slots, int to) const;
  std::vector<Vector<float>> receive_slots(std::size_t n, int from) const;

  Communicator ranks_;
  Elimination plan_;
  std::vector<std::vector<Entry>> entries_; ///< Of each front.
  std::vector<Panel> panels_;
  std::vector<float> diagonals_, columns_;
  std::vector<double> dense_, remainders_;
  mutable std::vector<Vector<float>> by_slot_;
  mutable std::vector<float> work_storage_;
  float *work_ = nullptr;
};

} // namespace heart_em
