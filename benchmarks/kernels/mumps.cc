#include "benchmarks/kernels/mumps.h"

#include <Amesos.h>
#include <Epetra_CrsMatrix.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>
#include <stdexcept>

namespace heart_em {

struct Mumps::Parts {
  explicit Parts(int n) : map(n, 0, ranks) {}

  Epetra_MpiComm ranks{MPI_COMM_WORLD};
  Epetra_Map map;
  Epetra_CrsMatrix matrix{Copy, map, 0};
  Epetra_Vector x{map}, b{map};
  Epetra_LinearProblem problem{&matrix, &x, &b};
  std::unique_ptr<Amesos_BaseSolver> solver{Amesos().Create("Amesos_Mumps", problem)};
};

Mumps::Mumps(const BlockMatrix &matrix) : parts_(std::make_unique<Parts>(3 * matrix.sparsity.n_points())) {
  const auto insert = [&](int row, int column, double value) {
    parts_->matrix.InsertGlobalValues(row, 1, &value, &column);
  };
  matrix.for_each([&](Index row, Index column, const Mat3 &block) {
    for (int k = 0; k < 9; ++k) {
      insert(3 * row + k / 3, 3 * column + k % 3, block[k / 3][k % 3]);
      if (row != column)
        insert(3 * column + k % 3, 3 * row + k / 3, block[k / 3][k % 3]);
    }
  });
  parts_->matrix.FillComplete();
  parts_->b.PutScalar(1);
  parts_->solver->SymbolicFactorization();
  factor();
}

Mumps::~Mumps() = default;

void Mumps::factor() {
  if (parts_->solver->NumericFactorization() != 0)
    throw std::runtime_error("MUMPS failed");
}

void Mumps::solve() {
  parts_->solver->Solve();
}

} // namespace heart_em
