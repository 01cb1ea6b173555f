#pragma once

#include "transfer/sites.h"
#include "transfer/sparse_rows.h"

#include <optional>

namespace heart_em {

/// A sparse X with X A = B, but for entries of the residual below `drop_tolerance` times the sum of their
/// row of B. It exists because the inverse of a well-conditioned A decays fast away from the diagonal.
///
/// A has a unit diagonal, and its rows and all columns are the `unknowns`' global numbers. Each row of X
/// depends on the order of the entries in the rows of A and B, but not on the partition. Collective; all
/// ranks get nothing if some row of X is not sparse.
std::optional<SparseRows> sparse_quotient(const SparseRows &B, const SparseRows &A, const Ownership &unknowns,
                                          double drop_tolerance);

} // namespace heart_em
