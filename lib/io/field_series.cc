#include "io/field_series.h"

#include "base/error.h"

#include <fmt/format.h>
#include <numeric>

namespace heart_em {
namespace {

std::vector<ensight::Variable> variables_of(const std::vector<Field> &fields) {
  std::vector<ensight::Variable> variables;
  variables.reserve(fields.size());
  for (const Field &field : fields)
    variables.push_back({field.name, field.location == Field::cells, field.components});
  return variables;
}

/// On the root, appends the values of all ranks to `all`.
template <typename T>
void collect(const Communicator &ranks, const std::vector<T> &own, std::vector<T> &all) {
  for (const auto &piece : ranks.gather(own))
    all.insert(all.end(), piece.begin(), piece.end());
}

/// On the root, the field in the order of a file, with each item repeated `copies` times.
std::vector<float> collect(const Communicator &ranks, const Field &field, std::size_t copies) {
  std::vector<float> own(field.values.size() / field.components * copies), all;
  for (const int component : ensight::component_order(field.components)) {
    auto next = own.begin();
    for (std::size_t i = component; i < field.values.size(); i += field.components)
      next = std::fill_n(next, copies, static_cast<float>(field.values[i]));
    collect(ranks, own, all);
  }
  return all;
}

/// On the root, the cells of all pieces, with the points numbered through the ranks.
std::vector<Index> collect_cells(const Communicator &ranks, const Mesh &piece, const ensight::Shape &shape) {
  const auto sizes = ranks.all_gather(piece.n_points());
  const Index first = std::accumulate(sizes.begin(), sizes.begin() + ranks.rank(), 1);
  std::vector<Index> own, all;
  for (Index cell = 0; cell < piece.cells.size(); ++cell)
    for (const auto &stored : shape.cells)
      for (const int local : stored)
        own.push_back(first + piece.cells[cell][local]);
  collect(ranks, own, all);
  return all;
}

void expect_same(const ensight::Case &series, const std::vector<ensight::Variable> &before,
                 const std::vector<ensight::Variable> &now) {
  if (!series.frame_times.empty() && before != now)
    throw input_error(
        fmt::format("{} holds other fields than this run, and cannot be continued. Write to another folder.",
                    series.index_file().string()));
}

} // namespace

FieldSeries::FieldSeries(const Communicator &ranks, const std::filesystem::path &folder,
                         const std::string &name, const Mesh &piece, const std::vector<Field> &constants,
                         std::optional<double> keep_until)
    : ranks_(ranks), n_points_(piece.n_points()), n_cells_(piece.cells.size()),
      shape_(ensight::Shape::with_points(static_cast<int>(ranks.max(n_cells_ > 0 ? piece.cells.width : 4)))),
      case_{folder, name} {
  const std::vector<double> labels(piece.cell_labels.begin(), piece.cell_labels.end());
  std::vector<Field> fixed = constants;
  if (ranks.any(!labels.empty()))
    fixed.push_back({"label", Field::cells, 1, labels});

  ranks.on_root([&] {
    if (keep_until) {
      case_.read_index();
      for (auto *times : {&case_.mesh_times, &case_.frame_times})
        std::erase_if(*times, [&](double time) { return time > *keep_until; });
    }
    expect_same(case_, case_.constants, variables_of(fixed));
    case_.constants = variables_of(fixed);
    case_.write_index();
    case_.remove_stale_files();
  });
  ranks.broadcast(case_);
  n_meshes_ = case_.mesh_times.size() + 1;

  const auto points = collect(ranks, {.components = 3, .values = components_of(piece.points)}, 1);
  const auto cells = collect_cells(ranks, piece, shape_);
  ranks.on_root([&] { case_.write_mesh(shape_, points, cells); });
  for (const Field &field : fixed)
    write_field(field, case_.mesh_times.size());
}

void FieldSeries::write(double time, const std::vector<Field> &fields) {
  if (!case_.frame_times.empty() && time <= case_.frame_times.back())
    return;
  ranks_.on_root([&] { expect_same(case_, case_.variables, variables_of(fields)); });
  for (const Field &field : fields)
    write_field(field, case_.frame_times.size());
  case_.variables = variables_of(fields);
  case_.frame_times.push_back(time);
  case_.mesh_times.resize(n_meshes_, time);
  ranks_.on_root([&] { case_.write_index(); });
}

void FieldSeries::write_field(const Field &field, std::size_t number) const {
  const bool on_cells = field.location == Field::cells;
  if (field.values.size() != std::size_t(on_cells ? n_cells_ : n_points_) * field.components)
    throw std::logic_error(fmt::format("the field {} does not match its mesh", field.name));
  const auto values = collect(ranks_, field, on_cells ? shape_.cells.size() : 1);
  ranks_.on_root([&] {
    case_.write_values({field.name, on_cells, field.components}, number, shape_, values);
  });
}

} // namespace heart_em
