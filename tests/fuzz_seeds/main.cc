// Writes the first inputs of scripts/fuzz: fuzz_seeds SCRATCH_FOLDER CORPUS_FOLDER.
#include "fuzz/readers.h"
#include "io/files.h"
#include "io/settings_text.h"
#include "io/trace_file.h"
#include "mesh/element.h"
#include "mesh_io/mesh_file.h"
#include "shapes/slab.h"
#include "tests/io/sample_settings.h"
#include "tests/mesh_io/xdmf_sample.h"

#include <fmt/format.h>
#include <fstream>
#include <gmsh.h>

namespace heart_em::fuzz {
namespace {

namespace fs = std::filesystem;

class Seeds {
public:
  Seeds(fs::path scratch, fs::path corpus) : scratch_(std::move(scratch)), corpus_(std::move(corpus)) {}

  fs::path file(const std::string &reader) const { return scratch_ / files_of_reader.at(reader)[0]; }

  void add(const std::string &reader, const std::string &input) {
    write_atomically(corpus_ / reader / fmt::format("seed_{}", ++count_), input);
  }

  /// Joins the reader's files into one input.
  void collect(const std::string &reader) {
    std::vector<std::string> parts;
    for (const std::string &name : files_of_reader.at(reader)) {
      std::ifstream in(scratch_ / name, std::ios::binary);
      parts.emplace_back(std::istreambuf_iterator<char>(in), std::istreambuf_iterator<char>());
    }
    add(reader, fmt::format("{}", fmt::join(parts, next_file)));
  }

private:
  fs::path scratch_, corpus_;
  int count_ = 0;
};

MeshFile cube(CellKind kind, int degree) {
  const Mesh mesh = slab({{1, 1, 1}, kind}, 1).mesh;
  MeshFile file{degree == 1 ? mesh : quadratic_mesh(mesh)};
  file.fields.of_points["height"].values.resize(file.mesh.n_points(), 2);
  file.fields.of_cells["fibre"] =
      file.fields.of_cells["sheet"] = {3, std::vector<double>(3 * file.mesh.cells.size(), 1)};
  file.names.of_cells[mesh.cell_labels[0]] = "wall";
  return file;
}

/// Gmsh itself supplies the forms of its format that we do not write.
void add_gmsh_forms(Seeds &seeds) {
  gmsh::clear();
  gmsh::open(seeds.file("gmsh"));
  for (const auto &[version, is_binary] : {std::pair{2.2, 1}, {4.1, 0}, {4.1, 1}}) {
    gmsh::option::setNumber("Mesh.MshFileVersion", version);
    gmsh::option::setNumber("Mesh.Binary", is_binary);
    gmsh::write(seeds.file("gmsh"));
    seeds.collect("gmsh");
  }
}

void add_meshes(Seeds &seeds) {
  gmsh::initialize(0, nullptr, false);
  gmsh::option::setNumber("General.Terminal", 0);
  for (const CellKind kind : {CellKind::tetrahedra, CellKind::hexahedra})
    for (const int degree : {1, 2}) {
      for (const char *reader : {"gmsh", "tetgen", "opencarp", "xdmf"}) {
        write_mesh(seeds.file(reader), cube(kind, degree), 1);
        seeds.collect(reader);
      }
      add_gmsh_forms(seeds);
    }
  for (const char *format : {"ascii", "binary_little_endian"})
    seeds.add(
        "ply",
        fmt::format(
            "ply\nformat {} 1.0\nelement vertex 3\nproperty float x\nproperty short y\nproperty char z\n"
            "element face 1\nproperty list uchar int vertex_indices\nproperty uchar red\nend_header\n"
            "0 0 0\n1 0 0\n0 1 0\n3 0 1 2 9\n",
            format));
  seeds.add("xdmf", test::xdmf_grids);
  seeds.add("xdmf", test::xdmf_grids_without_hdf5());
  seeds.add("opencarp", "9\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n0 0 1\n1 0 1\n1 1 1\n0 1 1\n0 0 2" + next_file +
                            "3\nHx 0 1 2 3 4 7 6 5 1\nPy 4 5 6 7 8 2\nQd 0 1 2 3 4" + next_file +
                            "x;y;z\n1;0;0\n0;1;0\n0;0;0");
}

void add_settings(Seeds &seeds) {
  test::Sample sample{
      .title = "a: 'b'", .end = 2, .fields = {"V"}, .pulses = {{}, {}}, .probes = {{"apex", {}}}};
  seeds.add("parameters", resolved_yaml(sample));
  seeds.add("parameters",
            "extends: b.yaml\ntime: {period: 800 ms}\npulses: {1: {centre: [1 µm, 2 cm, 3 L/m²]}}\n"
            "wall: &w {stiffness: 2 mmHg/(mm)}\nvalve: {<<: *w}\nregions: {LV: none}" +
                next_file + resolved_yaml(sample));
  TraceFile traces(seeds.file("table"), {"t_s", "p"}, std::nullopt);
  traces.write(std::vector{0.0, 1.5});
  traces.write(std::vector{1e-3, -2.0});
  seeds.collect("table");
  seeds.add("table", "Loads\r\n\"\";\"t\";\"p\"\r\n1;0;5\r\n# end\r\n");
}

} // namespace
} // namespace heart_em::fuzz

int main(int argc, char **argv) {
  if (argc != 3)
    return 2;
  heart_em::fuzz::Seeds seeds(argv[1], argv[2]);
  heart_em::fuzz::add_meshes(seeds);
  heart_em::fuzz::add_settings(seeds);
}
