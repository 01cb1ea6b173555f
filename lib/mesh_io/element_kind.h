#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

namespace heart_em {

/// A kind of element, and what the formats call it. A format that lacks it has 0 or no name.
struct ElementKind {
  int dimension, n_points, n_corners;
  int vtk, vtk_lagrange, gmsh, xdmf;
  std::string_view xdmf_family, opencarp;
};

// clang-format off
inline constexpr std::array<ElementKind, 19> element_kinds{{
    {0,  1, 1,  1,  0, 15,  0, "",    ""},
    {1,  2, 2,  3,  0,  1,  0, "",    "Ln"},
    {1,  3, 2, 21,  0,  8, 34, "edg", ""},
    {2,  3, 3,  5, 69,  2,  4, "tri", "Tr"},
    {2,  6, 3, 22, 69,  9, 36, "tri", ""},
    {2,  4, 4,  9, 70,  3,  5, "qua", "Qd"},
    {2,  8, 4, 23,  0, 16, 37, "qua", ""},
    {2,  9, 4, 28, 70, 10, 35, "qua", ""},
    {3,  4, 4, 10, 71,  4,  6, "tet", "Tt"},
    {3, 10, 4, 24, 71, 11, 38, "tet", ""},
    {3,  5, 5, 14,  0,  7,  7, "pyr", "Py"},
    {3, 13, 5, 27,  0, 19, 39, "pyr", ""},
    {3, 14, 5,  0,  0, 14,  0, "",    ""},
    {3,  6, 6, 13, 73,  6,  8, "wed", "Pr"},
    {3, 15, 6, 26,  0, 18, 40, "wed", ""},
    {3, 18, 6, 32, 73, 13, 41, "wed", ""},
    {3,  8, 8, 12, 72,  5,  9, "hex", "Hx"},
    {3, 20, 8, 25,  0, 17, 48, "hex", ""},
    {3, 27, 8, 29,  0, 12, 50, "hex", ""}}};
// clang-format on

/// The first kind that `fits`, or null.
const ElementKind *find_kind(const auto &fits) {
  const auto *kind = std::ranges::find_if(element_kinds, fits);
  return kind == element_kinds.end() ? nullptr : kind;
}

/// Of an element that is known to exist.
inline const ElementKind &kind_of(int dimension, std::int64_t n_points) {
  return *find_kind(
      [&](const auto &kind) { return kind.dimension == dimension && kind.n_points == n_points; });
}

/// The place in Gmsh's order of the point `i` in VTK's, for all points that we keep.
inline int gmsh_place(const ElementKind &kind, int i) {
  constexpr std::array hexahedron{0,  1,  2,  3,  4,  5,  6,  7,  8,  11, 13, 9,  16, 18,
                                  19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26};
  if (kind.n_points == 10 && i >= 8)
    return 17 - i;
  return kind.n_points == 27 ? hexahedron[i] : i;
}

/// How to end a message about a cell that is not supported.
constexpr auto supported_cells =
    "Save the mesh as linear or quadratic tetrahedra, hexahedra, wedges or pyramids.";

} // namespace heart_em
