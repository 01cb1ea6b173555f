#pragma once

#include "mesh/mesh.h"

#include <optional>
#include <string>

// Checks of a mesh of linear tetrahedra.
namespace heart_em {

constexpr double least_dihedral_angle = 10; ///< [degrees]
constexpr double least_edge_per_mean = 0.1;

struct MeshQuality {
  double smallest_angle = 180; ///< Dihedral [degrees]; negative if a cell is inverted.
  double shortest_edge = 0;
  double mean_edge = 0;
  Index worst_cell = 0; ///< The one with the smallest angle.
};

/// In degrees; negative if the cell is inverted.
double smallest_dihedral_angle(std::span<const Vec3> points, std::span<const Index> cell);

MeshQuality measure_quality(const Mesh &mesh);

/// The points at which the boundary touches itself.
std::vector<Vec3> find_pinches(const Mesh &mesh);

/// What is wrong with a mesh whose faces are its boundary, labelled by the cavity or outside before them. In
/// a sound one each label has one closed surface that touches neither itself nor another, the cells hang
/// together by their faces, and no angle or edge is below the limits above.
std::optional<std::string> find_fault(const Mesh &mesh);

} // namespace heart_em
