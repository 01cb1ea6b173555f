// Prints the CPU time that reading takes in each format, for a slab and for one ten times as long. Its files
// go into the folder that it is given.
#include "mesh_io/mesh_file.h"
#include "shapes/slab.h"

#include <algorithm>
#include <ctime>
#include <fmt/format.h>

using namespace heart_em;

namespace {

double seconds_to_read(const std::filesystem::path &file) {
  double least = HUGE_VAL;
  for (int repeat = 0; repeat < 3; ++repeat) {
    const std::clock_t start = std::clock();
    read_mesh(file, 1);
    least = std::min(least, static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  }
  return least;
}

} // namespace

int main(int argc, char **argv) {
  if (argc != 2)
    return 2;
  fmt::print("format,cells,seconds\n");
  for (const double length : {0.02, 0.2}) {
    MeshFile content{slab({{length, 0.02, 0.02}}, 1e-3).mesh};
    MeshField &fibres = content.fields.of_cells["fibre"] = {3};
    for (Index i = 0; i < content.mesh.cells.size(); ++i)
      fibres.values.insert(fibres.values.end(), {std::cos(i), std::sin(i), 0});
    for (const char *format : {"vtu", "vtk", "msh", "xdmf", "node", "pts"}) {
      const auto file = std::filesystem::path(argv[1]) / fmt::format("slab.{}", format);
      const auto parts = write_mesh(file, content, 1);
      fmt::print("{},{},{}\n", format, content.mesh.cells.size(), seconds_to_read(file));
      for (const std::filesystem::path &part : parts)
        std::filesystem::remove(part);
    }
  }
}
