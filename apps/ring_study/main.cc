#include "apps/command_line.h"
#include "apps/ring_study/bands.h"
#include "io/resources.h"
#include "parallel/program.h"
#include "transfer/interpolant.h"

#include <fmt/format.h>
#include <fstream>

namespace heart_em::bands {
namespace {

/// Edge lengths [mm] that give about the vertex counts of the paper's meshes, and those counts.
constexpr std::pair<double, int> ring_sources[] = {{31, 600},    {22.5, 1200},  {16.5, 2500},  {11.7, 6400},
                                                   {8.5, 15000}, {5.85, 42000}, {2.93, 300000}};
constexpr double ring_volume = 9.3e6; // mm^3

/// Lets the next `peak_memory_mb` start from what is in use now.
void reset_peak_memory() {
  std::ofstream("/proc/self/clear_refs") << 5;
}

/// Two meshes of one band, each cut into slices of its own for the ranks.
class Study {
public:
  Study(const Communicator &ranks, std::string name, Band band, const BandMesh &source,
        const BandMesh &destination)
      : ranks_(ranks), name_(std::move(name)), band_(std::move(band)), n_sources_(source.points.size()),
        n_destinations_(destination.points.size()), h_max_(source.greatest_diameter()),
        sources_(slice_of(source.points, 0, ranks.rank(), ranks.size())),
        destinations_(slice_of(destination.points, 2, ranks.rank(), ranks.size())),
        finer_((n_sources_ > n_destinations_ ? source : destination).slice(2, ranks.rank(), ranks.size())) {}

  static constexpr auto header = "case,source_vertices,destination_vertices,h_max_mm,M,alpha,geodesic,beta,"
                                 "error,error_near_gap,setup_s,peak_memory_mb";

  void print_row(const InterpolantSettings &settings) const {
    reset_peak_memory();
    const Stopwatch watch;
    const Interpolant interpolant(ranks_, sources_, destinations_, finer_.graph(), settings);
    const double setup_seconds = watch.seconds();
    std::vector<double> values(destinations_.size());
    interpolant.apply(values_at(sources_, band_.field), values);
    const Errors errors = errors_of(ranks_, band_, destinations_, values);
    const double memory = ranks_.sum(peak_memory_mb());
    if (ranks_.is_root())
      fmt::print("{},{},{},{:.4g},{},{},{:d},{},{:.4g},{:.4g},{:.3f},{:.0f}\n", name_, n_sources_,
                 n_destinations_, h_max_, settings.neighbors, settings.alpha,
                 settings.distance == Distance::geodesic, settings.curvature_threshold, errors.everywhere,
                 errors.near_gap, setup_seconds, memory);
    std::fflush(stdout);
  }

private:
  Communicator ranks_;
  std::string name_;
  Band band_;
  std::size_t n_sources_, n_destinations_;
  double h_max_;
  std::vector<Vec3> sources_, destinations_;
  BandMesh finer_;
};

/// With about this many vertices.
BandMesh ring_hexahedra(double n_vertices) {
  const double edge = std::cbrt(ring_volume / n_vertices);
  return hexahedra(slit_ring(), edge * (1 + edge / 140)); // the faces hold extra vertices
}

void convergence(const Communicator &ranks, int limit) {
  const BandMesh destination = ring_hexahedra(std::min(limit, 420000));
  for (const auto &[edge, n_vertices] : ring_sources) {
    if (n_vertices > limit)
      break;
    const Study study(ranks, "ring", slit_ring(), tetrahedra(slit_ring(), edge), destination);
    for (const int neighbors : {1, 4})
      for (const double alpha : {2.0, 2.5, 3.0})
        for (const Distance distance : {Distance::geodesic, Distance::euclidean})
          study.print_row({neighbors, alpha, distance});
  }
}

void fold(const Communicator &ranks) {
  const Study study(ranks, "fold", tight_fold(), tetrahedra(tight_fold(), 3), hexahedra(tight_fold(), 0.8));
  for (const double alpha : {2.0, 3.0}) {
    study.print_row({.alpha = alpha});
    study.print_row({.alpha = alpha, .curvature_threshold = INFINITY});
    study.print_row({.alpha = alpha, .distance = Distance::euclidean});
  }
}

void scaling(const Communicator &ranks, int limit) {
  for (const int n : {15625, 62500, 250000, 1000000})
    if (n <= limit)
      Study(ranks, "scaling", slit_ring(), ring_hexahedra(n), ring_hexahedra(n / 4.0))
          .print_row(InterpolantSettings::fine_to_centroids());
}

void run(const Communicator &ranks, int argc, char **argv) {
  CLI::App app("Prints, as CSV, the errors and costs of RL-RBF and RL-RBF-G on a slit ring and a tight fold.",
               "ring_study");
  int limit = 1000000;
  std::string only;
  app.add_option("--max-vertices", limit, "Leave out larger rings")->check(CLI::Range(600, 1000000));
  app.add_option("--only", only, "Run one case")->check(CLI::IsMember({"ring", "fold", "scaling"}));
  if (!parse_command_line(app, argc, argv, ranks.is_root()))
    return;
  if (ranks.is_root())
    fmt::print("{}\n", Study::header);
  if (only.empty() || only == "ring")
    convergence(ranks, limit);
  if (only.empty() || only == "fold")
    fold(ranks);
  if (only.empty() || only == "scaling")
    scaling(ranks, limit);
}

} // namespace
} // namespace heart_em::bands

int main(int argc, char **argv) {
  return heart_em::run_program(argc, argv,
                               [&](const auto &ranks) { heart_em::bands::run(ranks, argc, argv); });
}
