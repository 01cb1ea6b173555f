#pragma once

#include "base/geometry.h"

#include <algorithm>

// Smooth shapes as signed distances, negative inside. They are exact, or nearly so, close to the surface.
namespace heart_em {

/// The union of two shapes, with a fillet wherever both are nearer than `width`.
inline double blend(double a, double b, double width) {
  const double overlap = std::max(width - std::abs(a - b), 0.0);
  return std::min(a, b) - overlap * overlap / (4 * width);
}

/// Shape `a` without shape `b`, with rounded edges.
inline double carve(double a, double b, double width) {
  return -blend(-a, b, width);
}

/// Goes smoothly from 0 to 1 as x goes from `from` to `to`.
inline double smooth_step(double x, double from, double to) {
  const double t = std::clamp((x - from) / (to - from), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

/// Two half ellipsoids that share their equator.
struct Egg {
  Vec3 centre;
  double radius_x, radius_y, below, above;

  double distance(const Vec3 &x) const {
    const Vec3 r = x - centre;
    const double radius_z = r[2] < 0 ? below : above;
    const Vec3 scaled{r[0] / radius_x, r[1] / radius_y, r[2] / radius_z};
    const double level = norm(scaled);
    const double slope = norm(Vec3{scaled[0] / radius_x, scaled[1] / radius_y, scaled[2] / radius_z});
    return slope > 0 ? level * (level - 1) / slope : -radius_x;
  }
};

/// A disc that closes a tube.
struct Disc {
  Vec3 centre;
  Vec3 normal; ///< Of unit length.
  double radius;

  double height(const Vec3 &x) const { return dot(x - centre, normal); }
  double beyond_rim(const Vec3 &x) const { return norm(x - centre - height(x) * normal) - radius; }
  Disc flipped() const { return {centre, -normal, radius}; }
};

/// A tapering tube with round ends, along a circular arc of less than half a turn.
class Tube {
public:
  /// It leaves `start` along `heading`, which must not point straight at `end`.
  Tube(const Vec3 &start, const Vec3 &heading, const Vec3 &end, double start_radius, double end_radius)
      : start_{start, -normalized(heading), start_radius}, axis_(normalized(cross(heading, end - start))) {
    const Vec3 chord = end - start;
    const Vec3 inwards = cross(start_.normal, axis_);
    bend_radius_ = dot(chord, chord) / (2 * dot(chord, inwards));
    centre_ = start + bend_radius_ * inwards;
    end_ = {end, normalized(cross(axis_, end - centre_)), end_radius};
  }

  /// Its normal points out of the tube.
  const Disc &end() const { return end_; }

  double distance(const Vec3 &x) const {
    const double before = start_.height(x);
    const double after = end_.height(x);
    if (before >= 0 || after >= 0)
      return std::min(norm(x - start_.centre) - start_.radius, norm(x - end_.centre) - end_.radius);
    const double off_plane = dot(x - centre_, axis_);
    const double off_circle = norm(x - centre_ - off_plane * axis_) - bend_radius_;
    const double radius = start_.radius + (end_.radius - start_.radius) * before / (before + after);
    return std::sqrt(off_plane * off_plane + off_circle * off_circle) - radius;
  }

private:
  Disc start_, end_{};
  Vec3 axis_, centre_;
  double bend_radius_ = 0;
};

} // namespace heart_em
