#include "shapes/bricks.h"

#include "base/error.h"

#include <fmt/format.h>

namespace heart_em {

void declare_cell_kind(Section &section, CellKind &kind) {
  section.add_choice("cells", kind, {"tetrahedra", "hexahedra"}, "The kind of cell.");
}

void check_cell_count(double n_cells, double size) {
  constexpr double most_cells = 2e8;
  if (!(n_cells <= most_cells))
    throw input_error(fmt::format("A mesh size of {:g} mm would give about {:.1e} cells, and the limit is "
                                  "{:.0e}. Choose a larger size, or check its unit.",
                                  size * 1e3, n_cells, most_cells));
}

double tetrahedra_in(double volume, double size) {
  return 8 * volume / std::pow(size, 3);
}

Mesh empty_mesh(CellKind kind) {
  Mesh mesh;
  mesh.cells.width = kind == CellKind::hexahedra ? 8 : 4;
  mesh.faces.width = kind == CellKind::hexahedra ? 4 : 3;
  return mesh;
}

void add_brick(Mesh &mesh, const Brick &brick, int label) {
  constexpr std::array around_diagonal{1, 3, 2, 6, 4, 5, 1};
  if (mesh.cells.width == 8)
    mesh.cells.push_back({brick[0], brick[1], brick[3], brick[2], brick[4], brick[5], brick[7], brick[6]});
  else
    for (int i = 0; i < 6; ++i)
      mesh.cells.push_back({brick[0], brick[around_diagonal[i]], brick[around_diagonal[i + 1]], brick[7]});
  mesh.cell_labels.resize(mesh.cells.size(), label);
}

void add_side(Mesh &mesh, const Brick &brick, int side, int label) {
  // Each side starts at its lowest corner, where the tetrahedra's diagonal starts too.
  constexpr int sides[6][4]{{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                            {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
  const auto corner = [&](int i) { return brick[sides[side][i]]; };
  if (mesh.faces.width == 4) {
    mesh.faces.push_back({corner(0), corner(1), corner(2), corner(3)});
  } else {
    mesh.faces.push_back({corner(0), corner(1), corner(2)});
    mesh.faces.push_back({corner(0), corner(2), corner(3)});
  }
  mesh.face_labels.resize(mesh.faces.size(), label);
}

} // namespace heart_em
