#pragma once

#include "base/section.h"

namespace heart_em {

enum class Distance { geodesic, euclidean };

struct InterpolantSettings {
  int neighbors = 4;
  double alpha = 2;
  Distance distance = Distance::geodesic;
  double curvature_threshold = 0.5;
  double drop_tolerance = 0;

  /// For use at every time step, from the vertices of a fine mesh to the cell centroids of a coarse one.
  static InterpolantSettings fine_to_centroids() {
    return {.neighbors = 4, .alpha = 1.5, .drop_tolerance = 3e-3};
  }
  /// For use at every time step, from the cell centroids of a coarse mesh to the vertices of a fine one.
  static InterpolantSettings centroids_to_fine() {
    return {.neighbors = 6, .alpha = 1.5, .drop_tolerance = 3e-3};
  }
  /// For use now and then, from the vertices of a coarse mesh to those of a fine one.
  static InterpolantSettings coarse_to_fine() { return {.neighbors = 4, .alpha = 2, .drop_tolerance = 1e-3}; }

  void declare(Section &section) {
    section.add("neighbors", neighbors, "", {.low = 1, .high = 100},
                "M: the support of a source point is sized by its M-th nearest neighbour.");
    section.add("alpha", alpha, "", {.low = 1, .high = 10},
                "Radius of a support over the distance to that neighbour.");
    section.add_choice("distance", distance, {"geodesic", "euclidean"},
                       "Whether supports follow the mesh (RL-RBF-G) or also reach across gaps (RL-RBF).");
    section.add("curvature_threshold", curvature_threshold, "", non_negative,
                "Beta: the detour through the mesh, in cell diameters, above which points count as "
                "further apart than in a straight line.");
    section.add("drop_tolerance", drop_tolerance, "", {.low = 0, .high = 0.01},
                "Weights below this are left out of an inverse that is computed once and kept. With 0, "
                "every transfer solves the system in full, which is much slower.");
  }
};

} // namespace heart_em
