#include "mesh_io/raw_mesh.h"

#include "io/yaml_tree.h"
#include "mesh_io/limits.h"

#include <fmt/format.h>

namespace heart_em {

void Items::add(std::span<const Index> item, int label, Index row) {
  points.insert(points.end(), item.begin(), item.end());
  starts.push_back(points.size());
  labels.push_back(label);
  rows.push_back(row);
}

void Items::append(const Items &others) {
  for (const auto &[name, added] : others.fields)
    if (MeshField &field = fields.try_emplace(name, MeshField{added.n_components}).first->second;
        field.n_components == added.n_components) {
      field.values.resize(std::size_t(size()) * field.n_components, NAN);
      field.values.insert(field.values.end(), added.values.begin(), added.values.end());
    }
  for (Index i = 0; i < others.size(); ++i)
    add(others[i], others.labels[i]);
  for (auto &[name, field] : fields)
    field.values.resize(std::size_t(size()) * field.n_components, NAN);
  names.insert(others.names.begin(), others.names.end());
}

void RawMesh::add(const ElementKind &kind, std::span<const Index> item, int label) {
  if (n_rows == most_mesh_items)
    throw error("has more elements than " + item_limit_text());
  if (kind.dimension == 3)
    cells.add(item, label, n_rows);
  if (kind.dimension == 2)
    faces.add(item.first(kind.n_corners), label, n_rows);
  ++n_rows;
}

void RawMesh::add_polygon(std::span<const Index> corners) {
  const int n = static_cast<int>(corners.size());
  add({n < 3 ? 1 : 2, n, n}, corners);
}

void RawMesh::add_row_field(const std::string &name, const MeshField &field) {
  if (field.values.size() != std::size_t(n_rows) * field.n_components)
    throw error(fmt::format("the field \"{}\" does not fit the mesh. Save the file again.", name));
  for (Items *items : {&cells, &faces})
    if (items->size() > 0)
      items->fields[name] = gathered(field, items->rows);
}

void RawMesh::check_points() {
  const auto n_points = std::ssize(points);
  for (Index i = 0; i < n_points; ++i)
    if (!std::isfinite(norm(points[i])))
      throw error(fmt::format("point {} (counted from 0) is not finite. Mend the mesh.", i));
  Index least = std::numeric_limits<Index>::max(), most = -1;
  for (const Items *items : {&cells, &faces})
    for (const Index point : items->points)
      std::tie(least, most) = std::pair{std::min(least, point), std::max(most, point)};
  if (least > 0 && most == n_points) {
    first_number = 1;
    for (Items *items : {&cells, &faces})
      for (Index &point : items->points)
        --point;
    note("took the nodes as numbered from 1.");
  } else if (least < 0 || most >= n_points) {
    throw error(fmt::format("a cell has point {}, but there are only {}. Save the mesh again.",
                            least < 0 ? least : most, n_points));
  }
}

void RawMesh::note(const std::string &text) {
  notes.push_back(fmt::format("{}: {}", file.filename().string(), text));
}

Error RawMesh::error(const std::string &message) const {
  return input_error(fmt::format("{}: {}", file.string(), message));
}

MeshField gathered(const MeshField &field, std::span<const Index> items, double missing) {
  const std::size_t width = field.n_components;
  MeshField result{field.n_components, std::vector<double>(items.size() * width, missing)};
  for (std::size_t i = 0; i < items.size(); ++i)
    if (items[i] >= 0)
      std::copy_n(&field.values[items[i] * width], width, &result.values[i * width]);
  return result;
}

void gather(Fields &fields, std::span<const Index> items) {
  for (auto &[name, field] : fields)
    field = gathered(field, items);
}

std::string place_text(const Vec3 &position) {
  return fmt::format("({:.5g})", fmt::join(position.entries, ", "));
}

std::string ending_of(const std::filesystem::path &file) {
  return lower_case(file.extension().string());
}

std::string lower_case(std::string text) {
  std::ranges::transform(text, text.begin(), [](unsigned char c) { return std::tolower(c); });
  return text;
}

std::string printable(std::string_view name) {
  std::string text(name.substr(0, 200));
  std::erase_if(text, [](unsigned char c) { return c < ' ' || c == 0x7f; });
  if (!is_utf8(text))
    std::ranges::replace_if(
        text, [](unsigned char c) { return c > 0x7f; }, '?');
  return text;
}

std::vector<std::filesystem::path> files_in(const std::filesystem::path &folder) {
  std::vector<std::filesystem::path> files;
  std::error_code ignored;
  for (const auto &entry : std::filesystem::directory_iterator(folder.empty() ? "." : folder, ignored))
    if (entry.is_regular_file(ignored) && !entry.path().filename().string().starts_with('.'))
      files.push_back(folder / entry.path().filename());
  std::ranges::sort(files);
  return files;
}

} // namespace heart_em
