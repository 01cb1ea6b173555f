#pragma once

#include "transfer/distributed_matrix.h"

namespace heart_em {

/// The owned values of the x with A x = b, to a relative residual of 1e-10, by restarted GMRES with a
/// symmetric Gauss-Seidel sweep on each rank. A has a unit diagonal. Collective; failure is a run_error.
PointValues<double> solve_by_gmres(const DistributedMatrix &A, const PointValues<double> &b);

} // namespace heart_em
