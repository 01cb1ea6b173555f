#include "mesh_io/raw_mesh.h"

#include <algorithm>
#include <fmt/format.h>

namespace heart_em {

MeshFile read_mesh(const std::filesystem::path &file, double metres_per_unit,
                   const std::string &label_array) {
  const RawMesh named{file};
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(file, ignored))
    throw named.error("there is no such file. Check the path of the mesh.");

  std::string ending = file.extension().string();
  std::ranges::transform(ending, ending.begin(), [](unsigned char c) { return std::tolower(c); });
  if (ending == ".vtu" || ending == ".vtk")
    return tidy(read_vtk(file, label_array), metres_per_unit);
  if (!label_array.empty())
    throw named.error(
        fmt::format("only VTK files keep their labels in an array. Leave \"{}\" out.", label_array));
  if (ending == ".msh")
    return tidy(read_gmsh(file), metres_per_unit);
  if (ending == ".node" || ending == ".ele")
    return tidy(read_tetgen(file), metres_per_unit);
  throw named.error("is not named like a volume mesh. Give a Gmsh (.msh), VTK (.vtu, .vtk) or TetGen (.node) "
                    "file.");
}

} // namespace heart_em
