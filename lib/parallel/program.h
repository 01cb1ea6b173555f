#pragma once

#include "parallel/communicator.h"

#include <functional>

namespace heart_em {

/// Runs `body` between the start and the end of MPI, and returns the exit code for `main`. An exception
/// gives one message and stops every rank, also when only one of them met it.
int run_program(int argc, char **argv, const std::function<void(const Communicator &)> &body);

} // namespace heart_em
