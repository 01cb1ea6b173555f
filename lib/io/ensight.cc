#include "io/ensight.h"

#include "base/error.h"
#include "io/files.h"

#include <fmt/format.h>
#include <fstream>
#include <numeric>
#include <set>
#include <sstream>

namespace heart_em::ensight {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view version_line = "# heart_em fields, format_version 1";
constexpr int frame_set = 1, mesh_set = 2;
/// No variable can have this name.
constexpr std::string_view mesh_stem = "mesh.geo";
constexpr std::pair<int, std::string_view> kinds[] = {
    {1, "scalar"}, {3, "vector"}, {6, "tensor symm"}, {9, "tensor asym"}};

std::string file_name(std::string_view stem, std::size_t number) {
  return fmt::format("{}.{:06}", stem, number);
}

/// The start of a variable's line in the index, up to its name.
std::string heading(const Variable &variable, int time_set) {
  for (const auto &[components, kind] : kinds)
    if (components == variable.components)
      return fmt::format("{} per {}: {} ", kind, variable.on_cells ? "element" : "node", time_set);
  throw std::logic_error("a field has 1, 3, 6 or 9 components");
}

/// Adds the variable that `line` declares, if it declares one in this time set.
void read_variable(const std::string &line, int time_set, std::vector<Variable> &variables) {
  for (const auto &kind : kinds)
    for (const bool on_cells : {false, true}) {
      Variable variable{"", on_cells, kind.first};
      if (const std::string start = heading(variable, time_set); line.starts_with(start)) {
        std::istringstream(line.substr(start.size())) >> variable.name;
        variables.push_back(variable);
      }
    }
}

std::string time_set(int number, const std::vector<double> &times) {
  return fmt::format("time set: {}\nnumber of steps: {}\nfilename start number: 0\nfilename increment: "
                     "1\ntime values:\n{}\n",
                     number, times.size(), fmt::join(times, "\n"));
}

/// Records of 80 characters, 32-bit integers and floats, in the machine's byte order.
class BinaryFile : public OutputFile {
public:
  using OutputFile::OutputFile;

  void text(std::string_view text) { write(std::string(text).append(80, '\0').substr(0, 80)); }
  void count(std::size_t n) { array(std::span<const Index>(std::array{static_cast<Index>(n)})); }
  template <typename T>
  void array(std::span<const T> values) {
    write({reinterpret_cast<const char *>(values.data()), values.size_bytes()});
  }
};

} // namespace

Shape Shape::with_points(int n_points) {
  if (n_points == 27) {
    // VTK's points of a triquadratic hexahedron by [z][y][x]. Eight linear cells keep every value.
    constexpr int lattice[3][3][3] = {{{0, 8, 1}, {11, 24, 9}, {3, 10, 2}},
                                      {{16, 22, 17}, {20, 26, 21}, {19, 23, 18}},
                                      {{4, 12, 5}, {15, 25, 13}, {7, 14, 6}}};
    constexpr int corners[8][3] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0},
                                   {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
    Shape shape{"hexa8"};
    for (const auto &origin : corners) {
      auto &cell = shape.cells.emplace_back();
      for (const auto &step : corners)
        cell.push_back(lattice[origin[2] + step[2]][origin[1] + step[1]][origin[0] + step[0]]);
    }
    return shape;
  }
  std::vector<int> cell(n_points);
  std::iota(cell.begin(), cell.end(), 0);
  return {fmt::format("{}{}", n_points == 8 ? "hexa" : "tetra", n_points), {cell}};
}

std::vector<int> component_order(int components) {
  if (components == 6)
    return {0, 1, 2, 3, 5, 4};
  std::vector<int> order(components);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

void Case::write_index() const {
  if (frame_times.empty()) {
    std::error_code absent;
    fs::remove(index_file(), absent);
    return;
  }
  std::string text = fmt::format("{}\nFORMAT\ntype: ensight gold\nGEOMETRY\nmodel: {} {}/{}.******\n",
                                 version_line, mesh_set, name, mesh_stem);
  if (!constants.empty() || !variables.empty())
    text += "VARIABLE\n";
  for (const auto &[list, set] : {std::pair{&constants, mesh_set}, {&variables, frame_set}})
    for (const Variable &variable : *list)
      text += fmt::format("{0}{1} {2}/{1}.******\n", heading(variable, set), variable.name, name);
  write_atomically(index_file(),
                   text + "TIME\n" + time_set(frame_set, frame_times) + time_set(mesh_set, mesh_times));
}

void Case::read_index() {
  std::ifstream in(index_file());
  std::string line;
  if (!std::getline(in, line))
    return;
  const bool is_ours = line == version_line;
  while (std::getline(in, line)) {
    read_variable(line, mesh_set, constants);
    read_variable(line, frame_set, variables);
    if (line != "time values:")
      continue;
    auto &times = frame_times.empty() ? frame_times : mesh_times;
    for (double time = 0; in >> time;)
      times.push_back(time);
    in.clear();
  }
  if (!is_ours || mesh_times.empty())
    throw input_error(
        fmt::format("{} is damaged or of another format version, and cannot be continued. Move it away.",
                    index_file().string()));
}

void Case::remove_stale_files() const {
  std::set<std::string> constant_stems{std::string(mesh_stem)};
  for (const Variable &variable : constants)
    constant_stems.insert(variable.name);
  std::error_code ignored;
  for (const auto &entry : fs::directory_iterator(folder / name, ignored)) {
    const std::string ending = entry.path().extension();
    if (ending.size() != 7 || ending.find_first_not_of("0123456789", 1) != std::string::npos)
      continue;
    const auto &times = constant_stems.contains(entry.path().stem()) ? mesh_times : frame_times;
    if (std::stoul(ending.substr(1)) >= times.size())
      fs::remove(entry.path(), ignored);
  }
}

void Case::write_mesh(const Shape &shape, std::span<const float> points, std::span<const Index> cells) const {
  BinaryFile file(folder / name / file_name(mesh_stem, mesh_times.size()));
  for (const char *line :
       {"C Binary", "heart_em", "Lengths in metres", "node id off", "element id off", "part"})
    file.text(line);
  file.count(1);
  file.text(name);
  file.text("coordinates");
  file.count(points.size() / 3);
  file.array(points);
  file.text(shape.name);
  file.count(cells.size() / shape.cells.front().size());
  file.array(cells);
  file.close();
}

void Case::write_values(const Variable &variable, std::size_t number, const Shape &shape,
                        std::span<const float> values) const {
  BinaryFile file(folder / name / file_name(variable.name, number));
  file.text(variable.name);
  file.text("part");
  file.count(1);
  file.text(variable.on_cells ? shape.name : "coordinates");
  file.array(values);
  file.close();
}

} // namespace heart_em::ensight
