#pragma once

#include "mesh_io/mesh_file.h"

// The edges of a surface of triangles.
namespace heart_em {

/// The sharp edges, as lines of points at most a quarter of `size` apart. They form loops and nets: edges
/// that end nowhere, and loops too small for a mesh of this size, are roughness.
std::vector<std::vector<Vec3>> find_creases(const SurfaceFile &surface, double size);

/// Edges that an odd number of triangles share.
struct OpenEdges {
  double length = 0;
  Vec3 place; ///< On the longest.
};
OpenEdges find_open_edges(std::span<const Vec3> points, const Connectivity &triangles);

} // namespace heart_em
