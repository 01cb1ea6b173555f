#include "anatomy/ray_caster.h"

#include "mesh/element.h"

#include <algorithm>

namespace heart_em {
namespace {

constexpr Index leaf_size = 4;

} // namespace

RayCaster::RayCaster(const Mesh &mesh) {
  const int n_corners = Element::of_faces(mesh).n_corners;
  for (Index face = 0; face < mesh.faces.size(); ++face) {
    const auto corner = [&](int i) { return mesh.points[mesh.faces[face][i]]; };
    for (int i = 2; i < n_corners; ++i)
      triangles_.push_back({corner(0), corner(i - 1) - corner(0), corner(i) - corner(0), face});
  }
  if (!triangles_.empty())
    build(0, static_cast<Index>(triangles_.size()));
}

void RayCaster::build(Index first, Index count) {
  const std::span own = std::span(triangles_).subspan(first, count);
  Node node{own[0].corner, own[0].corner};
  for (const Triangle &t : own)
    for (const Vec3 &x : {t.corner, t.corner + t.side_a, t.corner + t.side_b})
      for (int i = 0; i < 3; ++i) {
        node.low[i] = std::min(node.low[i], x[i]);
        node.high[i] = std::max(node.high[i], x[i]);
      }
  const Vec3 sides = node.high - node.low;
  const Vec3 slack = 1e-9 * norm(sides) * Vec3{1, 1, 1}; // The box of a flat patch has no thickness.
  const std::size_t place = nodes_.size();
  nodes_.push_back({node.low - slack, node.high + slack, first, count <= leaf_size ? count : 0});
  if (count > leaf_size) {
    const auto axis = static_cast<int>(std::ranges::max_element(sides.entries) - sides.entries);
    std::ranges::nth_element(own, own.begin() + count / 2, {}, [&](const Triangle &t) {
      return 3 * t.corner[axis] + t.side_a[axis] + t.side_b[axis];
    });
    build(first, count / 2);
    build(first + count / 2, count - count / 2);
  }
  nodes_[place].next = static_cast<Index>(nodes_.size());
}

RayCaster::Hit RayCaster::cast(const Vec3 &origin, const Vec3 &direction, Index skipped) const {
  constexpr double overlap = 1e-9; // so that no ray slips between two triangles
  const Vec3 slowness{1 / direction[0], 1 / direction[1], 1 / direction[2]};
  Hit hit;
  for (Index i = 0; i < std::ssize(nodes_);) {
    const Node &node = nodes_[i];
    double enters = 0, leaves = hit.distance;
    for (int axis = 0; axis < 3; ++axis) {
      const double a = (node.low[axis] - origin[axis]) * slowness[axis];
      const double b = (node.high[axis] - origin[axis]) * slowness[axis];
      enters = std::max(enters, std::min(a, b));
      leaves = std::min(leaves, std::max(a, b));
    }
    i = enters <= leaves ? i + 1 : node.next;
    if (enters > leaves)
      continue;
    // Möller and Trumbore (1997).
    for (const Triangle &t : std::span(triangles_).subspan(node.first, node.count)) {
      const Vec3 offset = origin - t.corner;
      const Vec3 p = cross(direction, t.side_b), q = cross(offset, t.side_a);
      const double scale = 1 / dot(t.side_a, p);
      const double u = scale * dot(offset, p), v = scale * dot(direction, q);
      const double distance = scale * dot(t.side_b, q);
      if (u >= -overlap && v >= -overlap && u + v <= 1 + overlap && distance > 0 && distance < hit.distance &&
          t.face != skipped)
        hit = {t.face, distance};
    }
  }
  return hit;
}

} // namespace heart_em
