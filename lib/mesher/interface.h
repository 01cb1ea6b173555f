#pragma once

#include "mesher/delaunay.h"

#include <optional>

// Points on the interfaces between the domains of a problem.
namespace heart_em {

using Creases = std::vector<std::vector<Vec3>>;

bool is_on_crease(const Vec3 &x, const Creases &creases);

/// A place between two points where the domain of `from` ends, if `to` lies in another.
std::optional<InterfacePoint> crossing(const DelaunayProblem &problem, Vec3 from, Vec3 to);

/// Adds first points all over the boundary of the solid in a box, at least `spacing` apart and clear of the
/// creases. Refinement only finds the surfaces that it starts on. Across a wall thinner than the spacing,
/// points come in facing pairs: cells can then be much wider than the wall is thick.
void scatter_points(DelaunayProblem &problem, const Vec3 &low, const Vec3 &high, double spacing);

} // namespace heart_em
