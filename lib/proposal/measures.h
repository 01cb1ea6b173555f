#pragma once

#include "anatomy/anatomy.h"
#include "mesh/element.h"

namespace heart_em {

std::vector<double> cell_volumes(const Mesh &mesh);

/// The area times the outward normal of one side of a cell, from its corners.
Vec3 side_area(const Mesh &mesh, const Element &element, Index cell, int side);

/// The mean length of the edges of a cell, between its corners.
double mean_edge(const Mesh &mesh, const Element &element, Index cell);

struct CavityMeasures {
  double volume = 0;
  double thickness = 0;          ///< The median of its wall.
  double edge = 0;               ///< The mean of its region's cells.
  std::vector<double> diameters; ///< Of its openings.

  /// The pressure that the wall bears per unit of fibre stress, after Arts et al. (1991).
  double strength() const;
};

/// A chamber of the built-in shapes, to which our forces and pressures were fitted.
CavityMeasures built_in(Region chamber);

/// Of the chambers and arteries that have a cavity.
std::map<Region, CavityMeasures> measure_cavities(const Anatomy &anatomy);

} // namespace heart_em
