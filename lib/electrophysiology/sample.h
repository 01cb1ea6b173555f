#pragma once

#include "mesh/topology.h"

namespace heart_em {

/// The edge of the cubes whose corners would lie as densely as the points of these cells [m]. The edges of
/// unstructured tetrahedra are about a fifth longer.
double point_spacing(const Mesh &mesh, std::span<const Index> cells);

/// A bar cut out of a mesh, to measure plane waves on the very cells in use. It is turned and moved so that
/// it runs along x from 0 to `length`.
struct WaveSample {
  static constexpr int least_spacings = 5; ///< A shorter one is of no use.

  Mesh mesh;
  double length = 0;
};

/// The fullest of many bars along the directions of `frames` whose cells have the mean size of `cells`.
WaveSample cut_sample(const Mesh &mesh, const Incidence &cells_of, std::span<const Index> cells,
                      std::span<const Mat3> frames);

} // namespace heart_em
