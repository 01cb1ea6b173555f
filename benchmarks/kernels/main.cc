// The cost of each kernel, per item: a byte, a cell, a point or an unknown.
#include "benchmarks/kernels/mumps.h"
#include "linear_algebra/cholesky.h"
#include "mechanics/solid.h"
#include "models/activation/sarcomeres.h"
#include "models/ionic/cell_model.h"
#include "parallel/program.h"
#include "shapes/ventricle.h"

#include <benchmark/benchmark.h>

namespace heart_em {
namespace {

void add(const std::string &name, std::size_t n_items, const std::function<void()> &work) {
  benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State &state) {
    while (state.KeepRunning())
      work();
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(n_items));
  });
}

void add_triad() {
  constexpr std::size_t n = 30'000'000;
  const auto arrays = std::make_shared<std::vector<double>>(3 * n, 1.0);
  add("triad", 3 * n * sizeof(double), [arrays] {
    double *a = arrays->data();
    for (std::size_t i = 0; i < n; ++i)
      a[i] = a[n + i] + 0.5 * a[2 * n + i];
    benchmark::ClobberMemory();
  });
}

void add_cells(const std::string &name, CellKernel kernel) {
  constexpr std::size_t n = 60'000;
  const CellModel model(name, {});
  const std::shared_ptr cells = model.make_population(n, model.initial_state(), 0.05, kernel);
  const auto potential =
      std::make_shared<std::vector<float>>(n, static_cast<float>(model.initial_state()[0]));
  add(name + (kernel == CellKernel::fast ? "" : " plain"), n, [=] { cells->advance(*potential, {}); });
}

void add_sarcomeres() {
  const std::vector<double> ones(30'000, 1.0);
  const auto sarcomeres = std::make_shared<Sarcomeres>(Rdq20::ventricular(), 0.1, ones);
  add("sarcomeres", ones.size(), [=] { sarcomeres->advance(1e-3, ones, ones, ones); });
}

/// A spring-mounted ventricle of linear tetrahedra with about as many unknowns as the demo.
struct Wall {
  static Body body() {
    Anatomy anatomy{ventricle({}, 2.8e-3, 1).mesh};
    anatomy.regions.assign(anatomy.mesh.cells.size(), Region::LV);
    for (Index f = 0; f < anatomy.mesh.faces.size(); ++f)
      anatomy.surfaces["all"].push_back(f);
    return {anatomy, [](const Vec3 &, Region) { return Mat3::identity(); }};
  }
  static BlockMatrix tangent_of(const Solid &solid) {
    BlockMatrix matrix(solid.sparsity());
    solid.tangent({}, matrix);
    return matrix;
  }

  Solid solid{Communicator(),
              body(),
              {.supports = {{"all", {.normal_stiffness = 1e6, .tangential_stiffness = 1e6}}}},
              {}};
  BlockMatrix tangent = tangent_of(solid);
  Cholesky cholesky{Communicator(), tangent.sparsity, solid.part().sharing};
  Mumps mumps{tangent};
  std::vector<Vec3> vector = solid.reference();
};

void add_mechanics() {
  const auto wall = std::make_shared<Wall>();
  wall->cholesky.factor(wall->tangent);
  const std::size_t n = 3 * wall->vector.size();
  benchmark::AddCustomContext("unknowns", std::to_string(n));
  add("residual", n, [wall] { wall->solid.residual({}, wall->vector); });
  add("tangent", n, [wall] { wall->solid.tangent({}, wall->tangent); });
  add("factorisation", n, [wall] { wall->cholesky.factor(wall->tangent); });
  add("factorisation plain", n, [wall] { wall->mumps.factor(); });
  add("substitution", n, [wall] { wall->cholesky.solve(wall->vector = wall->solid.reference()); });
  add("substitution plain", n, [wall] { wall->mumps.solve(); });
}

} // namespace
} // namespace heart_em

int main(int argc, char **argv) {
  using namespace heart_em;
  return run_program(argc, argv, [&](const Communicator &) {
    benchmark::Initialize(&argc, argv);
    add_triad();
    for (const char *name : {"ttp06_epi", "crn"})
      for (const CellKernel kernel : {CellKernel::fast, CellKernel::plain})
        add_cells(name, kernel);
    add_sarcomeres();
    add_mechanics();
    benchmark::RunSpecifiedBenchmarks();
    benchmark::ClearRegisteredBenchmarks();
  });
}
