// Carries the length along a hairpin from a few of its points to many. The two legs nearly touch. Straight
// distances mix their values, and distances along the wire do not.

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <heart_em/transfer.h>
#include <vector>

namespace {

/// One rank's run of the segments of a wire of length 1.
struct Wire {
  std::vector<double> points, lengths;
  std::vector<std::int32_t> numbers, cells;
};

/// Neighbouring ranks share a point, which is allowed.
Wire hairpin(int n_segments, int rank, int n_ranks) {
  const int first = n_segments * rank / n_ranks, last = n_segments * (rank + 1) / n_ranks;
  constexpr double turn = 0.505; // Off the middle, so that the points of the two legs do not face each other.
  Wire wire;
  for (int i = first; i <= last; ++i) {
    const double length = static_cast<double>(i) / n_segments;
    wire.points.insert(wire.points.end(),
                       {std::abs(length - turn), 0.005 * std::tanh(50 * (length - turn)), 0});
    wire.lengths.push_back(length);
    wire.numbers.push_back(i);
    if (i < last)
      wire.cells.insert(wire.cells.end(), {i - first, i - first + 1});
  }
  return wire;
}

void compare_distances() {
  int rank = 0, n_ranks = 1;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &n_ranks);
  const Wire coarse = hairpin(40, rank, n_ranks), fine = hairpin(500, rank, n_ranks);
  const heart_em::transfer::Graph graph{fine.points, fine.numbers, fine.cells, 2};
  for (const bool euclidean : {false, true}) {
    heart_em::transfer::Interpolant interpolant(MPI_COMM_WORLD, coarse.points, fine.points, graph,
                                                {.euclidean = euclidean});
    std::vector<double> found(fine.lengths.size());
    interpolant.apply(coarse.lengths, found);

    double error = 0;
    for (std::size_t i = 0; i < found.size(); ++i)
      error = std::max(error, std::abs(found[i] - fine.lengths[i]));
    MPI_Allreduce(MPI_IN_PLACE, &error, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    if (rank == 0)
      std::printf("%s: the largest error is %.4f\n", euclidean ? "straight" : "along the wire", error);
  }
}

} // namespace

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  compare_distances();
  MPI_Finalize();
}
