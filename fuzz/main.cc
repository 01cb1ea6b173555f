// The target of libFuzzer. FUZZ_READER names the reader, FUZZ_SECONDS the CPU time, and FUZZ_FOLDER a place
// for files. A reader must give a sound result or an input error.
#include "fuzz/readers.h"
#include "io/number_table.h"
#include "io/parameter_file.h"
#include "io/settings_text.h"
#include "mesh_io/mesh_file.h"
#include "tests/io/sample_settings.h"

#include <algorithm>
#include <csignal>
#include <fmt/format.h>
#include <fstream>
#include <sys/time.h>

namespace heart_em::fuzz {
namespace {

constexpr int most_seconds_per_input = 10;

std::string variable(const char *name) {
  const char *value = std::getenv(name);
  return value ? value : throw std::logic_error(std::string(name) + " is not set; use scripts/fuzz");
}

void require(bool condition, const char *what) {
  if (!condition)
    throw std::logic_error(what);
}

void check_items(const Connectivity &items, const std::vector<int> &labels, const std::vector<Vec3> &points) {
  require(items.points.size() == labels.size() * items.width, "items and labels differ in number");
  for (const Index point : items.points)
    require(point >= 0 && point < std::ssize(points) && std::isfinite(norm(points[point])),
            "an item has a bad point");
}

void check(const SurfaceFile &surface) {
  check_items(surface.triangles, surface.labels, surface.points);
}

void check(const MeshFile &file) {
  const Mesh &mesh = file.mesh;
  check_items(mesh.cells, mesh.cell_labels, mesh.points);
  check_items(mesh.faces, mesh.face_labels, mesh.points);
  for (const auto &[name, field] : file.fields.of_points)
    require(field.values.size() == mesh.points.size() * field.n_components, "a field misses points");
  for (const auto &[name, field] : file.fields.of_cells)
    require(field.values.size() == mesh.cell_labels.size() * field.n_components, "a field misses cells");
}

void read(const std::string &reader, const std::filesystem::path &file) {
  if (reader == "parameters") {
    test::Sample settings;
    const ParameterFile parameters(declarations(settings), file);
    resolved_yaml(settings);
  } else if (reader == "table") {
    const NumberTable part = read_number_table(file, "p");
    require(!part.columns[part.time_column()].empty(), "the time is missing");
    const NumberTable table = read_number_table(file);
    require(table.columns.size() == table.names.size() && table.columns.size() > 1, "columns are missing");
    for (const std::vector<double> &column : table.columns)
      require(!column.empty() && column.size() == table.columns[0].size(), "a column is short");
  } else {
    std::visit([](const auto &content) { check(content); }, read_mesh_or_surface({file}, 1));
  }
}

/// libFuzzer's own limits are in wall time, which says little on a busy machine.
void keep_cpu_time() {
  static const double budget = std::stod(variable("FUZZ_SECONDS"));
  static const std::clock_t start = std::clock();
  static double next_report = std::min(10.0, budget);
  if (const double spent = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC; spent >= next_report) {
    fmt::print(stderr, "CPU time: {:.0f} s\n", spent);
    next_report = spent < budget ? std::min(next_report + 10, budget) : HUGE_VAL;
    if (spent >= budget)
      std::raise(SIGUSR1); // libFuzzer ends after this input.
  }
  std::signal(SIGVTALRM, [](int) { std::abort(); });
  const itimerval limit{{}, {most_seconds_per_input, 0}};
  setitimer(ITIMER_VIRTUAL, &limit, nullptr);
}

void try_input(std::string_view input) {
  static const std::string reader = variable("FUZZ_READER");
  static const std::filesystem::path folder = variable("FUZZ_FOLDER");
  const std::vector<std::string> &names = files_of_reader.at(reader);
  for (const std::string &name : names) {
    const std::string_view content = input.substr(0, input.find(next_file));
    input.remove_prefix(std::min(input.size(), content.size() + next_file.size()));
    std::filesystem::remove(folder / name);
    if (!content.empty())
      std::ofstream(folder / name, std::ios::binary) << content;
  }
  try {
    read(reader, folder / names[0]);
  } catch (const Error &error) {
    require(error.code() == ExitCode::bad_input, "the error is none of the input");
  }
}

} // namespace
} // namespace heart_em::fuzz

extern "C" int LLVMFuzzerTestOneInput(const char *data, std::size_t size) {
  heart_em::fuzz::keep_cpu_time();
  heart_em::fuzz::try_input({data, size});
  return 0;
}
