#include "transfer/interpolant.h"

#include "base/error.h"
#include "transfer/coefficient_solver.h"

#include <algorithm>
#include <fmt/format.h>

namespace heart_em {
namespace {

/// Where the interpolant of 1 is smaller, dividing by it would amplify the data.
constexpr double fringe_unity = 0.1;
/// The interpolant of 1 leaves this range only if the matrix is nearly singular.
constexpr Range sound_unity{.low = -0.5, .high = 3};
constexpr Index batch_size = 128;

/// The last step to some of the destinations.
struct Evaluation {
  DistributedMatrix matrix;
  std::vector<Index> destinations; ///< In the caller's order.
  std::vector<double> scales;      ///< One over the interpolant of 1.
};

struct Evaluations {
  Evaluation covered; ///< Of the coefficients.
  Evaluation fringe;  ///< Of the values.
  Evaluation nearest; ///< Of the values.
};

template <typename T>
struct Workspace {
  PointValues<T> values, coefficients, batch;
  std::vector<double> offsets, results;

  /// Each field is stored less its least value: a constant then comes out exactly, and floats lose nothing
  /// to a large mean.
  void load(std::span<const double> at_sources, const std::vector<Index> &order,
            const std::optional<DistributedMatrix> &merging) {
    const std::size_t n_fields = offsets.size();
    const int width = padded_width(static_cast<int>(n_fields));
    make_room(values, order.size() * width);
    for (std::size_t i = 0; i < order.size(); ++i)
      for (std::size_t k = 0; k < n_fields; ++k)
        values[i * width + k] = static_cast<T>(at_sources[order[i] * n_fields + k] - offsets[k]);
    if (merging) {
      merging->multiply(values, coefficients, width);
      values.swap(coefficients);
    }
  }

  void evaluate(const Evaluation &evaluation, PointValues<T> &x, const Interpolant::Sink &sink) {
    const int width = padded_width(static_cast<int>(offsets.size()));
    const SparseRows &rows = evaluation.matrix.rows();
    evaluation.matrix.fetch_ghosts(x, width);
    make_room(batch, batch_size * width);
    for (Index first = 0; first < rows.size(); first += batch_size) {
      const Index count = std::min(batch_size, rows.size() - first);
      results.resize(count * offsets.size());
      multiply_rows(rows, first, count, width, x.data(), batch.data());
      unpad(batch.data(), std::span(evaluation.scales).subspan(first, count), offsets, results.data());
      sink(std::span(evaluation.destinations).subspan(first, count), results);
    }
  }
};

/// The column of the greatest weight in each row, or -1.
std::vector<Index> heaviest_columns(const SparseRows &rows) {
  std::vector<Index> columns(rows.size());
  for (Index i = 0; i < rows.size(); ++i)
    columns[i] = rows[i].empty() ? -1 : rows[i][0].column;
  return columns;
}

std::vector<double> reciprocals(std::vector<double> values) {
  for (double &value : values)
    value = 1 / value;
  return values;
}

/// The interpolant of 1 at the rows of `evaluation`. Without a solver, the sums of those rows.
std::vector<double> unity_at(const DistributedMatrix &evaluation, const CoefficientSolver *solver = nullptr) {
  PointValues<double> ones(evaluation.columns().n_owned(), 1.0);
  PointValues<double> storage;
  PointValues<double> unity;
  evaluation.multiply(solver ? solver->solve(ones, 1, storage) : ones, unity, 1);
  return {unity.begin(), unity.end()};
}

void require_sound(const std::vector<double> &unity, const std::vector<Vec3> &points) {
  for (std::size_t i = 0; i < unity.size(); ++i)
    if (!sound_unity.holds(unity[i]))
      throw run_error(
          fmt::format("the interpolation system is nearly singular: the interpolant of 1 is {:.3g} at "
                      "({:.6g}, {:.6g}, {:.6g}). Lower alpha or neighbors.",
                      unity[i], points[i][0], points[i][1], points[i][2]));
}

void require_finite(const Communicator &ranks, std::span<const Vec3> points, const char *role) {
  if (ranks.any(!std::ranges::all_of(points, [](const Vec3 &x) { return std::isfinite(dot(x, x)); })))
    throw input_error(fmt::format("a {} point has a coordinate that is not finite. Repair its mesh.", role));
}

/// The least value of each field over all ranks.
std::vector<double> least_values(const Communicator &ranks, std::span<const double> values, int n_fields) {
  std::vector<double> least(n_fields + 1, INFINITY);
  bool finite = true;
  for (std::size_t i = 0; i < values.size(); i += n_fields)
    for (int k = 0; k < n_fields; ++k) {
      least[k] = std::min(least[k], values[i + k]);
      finite &= std::isfinite(values[i + k]);
    }
  least.back() = finite;
  MPI_Allreduce(MPI_IN_PLACE, least.data(), n_fields + 1, MPI_DOUBLE, MPI_MIN, ranks.handle());
  if (least.back() == 0)
    throw run_error("a value to be interpolated is not finite.");
  least.pop_back();
  return least;
}

/// Row i of `rows` belongs to points[i], which is destination order[i] of the caller.
Evaluations make_evaluations(const Assembly &assembly, const CoefficientSolver &solver,
                             const SparseRows &rows, std::vector<Index> heaviest,
                             const std::vector<Vec3> &points, const std::vector<Index> &order) {
  const Ownership &sources = assembly.source_ownership();
  const std::vector<double> unity = unity_at(DistributedMatrix(sources, rows), &solver);
  sources.ranks().together([&] { require_sound(unity, points); });
  std::vector<Index> covered;
  std::vector<Index> fringe;
  for (Index i = 0; i < rows.size(); ++i)
    (unity[i] < fringe_unity ? fringe : covered).push_back(i);

  SparseRows fringe_rows = assembly.fringe(fringe);
  for (Index k = 0; k < fringe_rows.size(); ++k)
    heaviest[fringe[k]] = fringe_rows[k][0].column;
  SparseRows nearest_rows;
  for (const Index column : heaviest)
    nearest_rows.append(SparseRows::Entry{column, 1});

  Evaluations all{
      {{sources, rows.at(covered)}, items_at(order, covered), reciprocals(items_at(unity, covered))},
      {{sources, std::move(fringe_rows)}, items_at(order, fringe)},
      {{sources, std::move(nearest_rows)}, order, std::vector<double>(order.size(), 1)}};
  all.fringe.scales = reciprocals(unity_at(all.fringe.matrix));
  return all;
}

Interpolant::Statistics summarize(const Assembly &assembly, const CoefficientSolver &solver,
                                  const Evaluations &evaluations) {
  const Communicator &ranks = assembly.source_ownership().ranks();
  double least = INFINITY;
  double greatest = 0;
  for (const double scale : evaluations.covered.scales) {
    least = std::min(least, 1 / scale);
    greatest = std::max(greatest, 1 / scale);
  }
  const SparseRows &fringe = evaluations.fringe.matrix.rows();
  const std::size_t n_weights =
      solver.n_weights() + evaluations.covered.matrix.rows().entries.size() + fringe.entries.size();
  return {assembly.n_merged_sources(),
          static_cast<Index>(ranks.sum(fringe.size())),
          ranks.min(least),
          ranks.max(greatest),
          solver.keeps_inverse(),
          ranks.sum(static_cast<double>(n_weights))};
}

} // namespace

struct Interpolant::Operator {
  Communicator ranks;
  std::vector<Index> source_order;
  std::optional<DistributedMatrix> merging;
  CoefficientSolver solver;
  Evaluations evaluations;
  Statistics statistics;
  std::tuple<Workspace<float>, Workspace<double>> workspaces;

  template <typename T>
  Workspace<T> &load(std::span<const double> at_sources, int n_fields) {
    if (n_fields < 1 || at_sources.size() != source_order.size() * n_fields)
      throw std::logic_error("the values do not match the sources of the interpolant");
    auto &workspace = std::get<Workspace<T>>(workspaces);
    workspace.offsets = least_values(ranks, at_sources, n_fields);
    workspace.load(at_sources, source_order, merging);
    return workspace;
  }

  template <typename T>
  void stream(std::span<const double> at_sources, int n_fields, const Sink &sink) {
    Workspace<T> &work = load<T>(at_sources, n_fields);
    work.evaluate(evaluations.covered, solver.solve(work.values, n_fields, work.coefficients), sink);
    work.evaluate(evaluations.fringe, work.values, sink);
  }
};

Interpolant::Interpolant(const Communicator &ranks, std::span<const Vec3> sources,
                         std::span<const Vec3> destinations, const GeodesicGraph &graph,
                         const InterpolantSettings &settings) {
  require_finite(ranks, sources, "source");
  require_finite(ranks, destinations, "destination");
  require_finite(ranks, graph.points, "graph");
  std::vector<Index> source_order = locality_order(sources);
  const std::vector<Index> order = locality_order(destinations);
  const std::vector<Vec3> points = items_at(destinations, order);

  Assembly assembly(ranks, items_at(sources, source_order), points, graph, settings);
  Assembly::Matrices basis = assembly.basis();
  std::vector<Index> heaviest = heaviest_columns(basis.at_destinations);
  CoefficientSolver solver(assembly.source_ownership(), basis, settings.drop_tolerance);
  Evaluations evaluations =
      make_evaluations(assembly, solver, basis.at_destinations, std::move(heaviest), points, order);
  const Statistics statistics = summarize(assembly, solver, evaluations);

  std::optional<DistributedMatrix> merging;
  if (statistics.n_merged_sources > 0)
    merging.emplace(assembly.source_ownership(), assembly.merging());
  operator_ = std::make_unique<Operator>(Operator{ranks, std::move(source_order), std::move(merging),
                                                  std::move(solver), std::move(evaluations), statistics});
}

Interpolant::Interpolant(Interpolant &&) noexcept = default;
Interpolant &Interpolant::operator=(Interpolant &&) noexcept = default;
Interpolant::~Interpolant() = default;

void Interpolant::apply(std::span<const double> at_sources, std::span<double> at_destinations,
                        int n_fields) const {
  const std::size_t n = n_fields;
  if (at_destinations.size() != operator_->evaluations.nearest.destinations.size() * n)
    throw std::logic_error("the values do not match the destinations of the interpolant");
  stream(at_sources, n_fields, [&](std::span<const Index> destinations, std::span<const double> values) {
    for (std::size_t k = 0; k < n; ++k)
      for (std::size_t i = 0; i < destinations.size(); ++i)
        at_destinations[destinations[i] * n + k] = values[i * n + k];
  });
}

void Interpolant::stream(std::span<const double> at_sources, int n_fields, const Sink &sink) const {
  if (operator_->solver.keeps_inverse())
    operator_->stream<float>(at_sources, n_fields, sink);
  else
    operator_->stream<double>(at_sources, n_fields, sink);
}

void Interpolant::stream_nearest(std::span<const double> at_sources, int n_fields, const Sink &sink) const {
  Workspace<double> &work = operator_->load<double>(at_sources, n_fields);
  work.evaluate(operator_->evaluations.nearest, work.values, sink);
}

const Interpolant::Statistics &Interpolant::statistics() const {
  return operator_->statistics;
}

} // namespace heart_em
