#include "parallel/program.h"

#include "base/error.h"

#include <chrono>
#include <csignal>
#include <cstdio>
#include <fmt/format.h>
#include <thread>

namespace heart_em {
namespace {

/// Whether all ranks of `failures` call this within a few seconds.
bool all_ranks_failed(MPI_Comm failures) {
  using namespace std::chrono_literals;
  MPI_Request request{};
  MPI_Ibarrier(failures, &request);
  const auto deadline = std::chrono::steady_clock::now() + 3s;
  int done = 0;
  while (!done && std::chrono::steady_clock::now() < deadline) {
    std::this_thread::sleep_for(1ms);
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
  }
  return done;
}

} // namespace

int run_program(int argc, char **argv, const std::function<void(const Communicator &)> &body) {
  MPI_Init(&argc, &argv);
  std::signal(SIGXFSZ, SIG_IGN); // A limit on the size of files then fails a write, as a full disk does.
  const Communicator ranks;
  MPI_Comm failures{};
  MPI_Comm_dup(MPI_COMM_WORLD, &failures);

  ExitCode code = ExitCode::done;
  std::string message;
  try {
    body(ranks);
  } catch (const Error &error) {
    code = error.code();
    message = error.key().empty() ? error.what() : fmt::format("{} {}", error.key(), error.what());
  } catch (const std::bad_alloc &) {
    code = ExitCode::failed;
    message = "out of memory. Use a coarser mesh, or a machine with more memory.";
  } catch (const std::exception &error) {
    code = ExitCode::bug;
    message = fmt::format("internal fault, please report it: {}", error.what());
  }

  if (code != ExitCode::done) {
    const bool alone = !all_ranks_failed(failures);
    std::fflush(stdout);
    if (alone || ranks.is_root())
      fmt::print(stderr, "{}{}\n", code == ExitCode::stopped ? "" : "error: ", message);
    if (alone)
      MPI_Abort(MPI_COMM_WORLD, static_cast<int>(code));
  }
  MPI_Finalize();
  return static_cast<int>(code);
}

} // namespace heart_em
