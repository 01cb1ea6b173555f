#include "heart/long_axis.h"

#include "anatomy/heart_parts.h"

#include <numbers>

namespace heart_em {
namespace {

constexpr double degree = std::numbers::pi / 180;

} // namespace

std::optional<LongAxis> LongAxis::of(const Anatomy &anatomy) {
  const HeartParts parts(anatomy);
  const auto axes = parts.axes();
  if (!axes || parts.faces("LV").empty())
    return {};
  LongAxis axis;
  axis.length_ = 0;
  for (const Index point : parts.points("LV"))
    axis.length_ = std::max(axis.length_, dot(axes->base - anatomy.mesh.points[point], axes->basal));
  axis.tip_ = axes->base - axis.length_ * axes->basal;
  axis.basal_ = axes->basal;
  axis.septal_ = -axes->left;
  axis.anterior_ = axes->anterior;
  axis.turn_to_septum(anatomy);
  return axis;
}

/// Mid-septum lies halfway between the two ends of the right ventricle's cavity, in the middle third. The
/// centre of that whole cavity lies further to the front, towards its outflow.
void LongAxis::turn_to_septum(const Anatomy &anatomy) {
  const auto cavity = anatomy.surfaces.find("RV");
  if (cavity == anatomy.surfaces.end())
    return;
  double back = 0, front = 0;
  for (const Index point : points_of(anatomy.mesh.faces, cavity->second))
    if (const Vec3 &x = anatomy.mesh.points[point]; std::abs(height_at(x) - 0.5) < 1.0 / 6) {
      back = std::min(back, std::remainder(degrees_at(x), 360));
      front = std::max(front, std::remainder(degrees_at(x), 360));
    }
  const double turn = (back + front) / 2 * degree;
  const Vec3 septal = std::cos(turn) * septal_ + std::sin(turn) * anterior_;
  anterior_ = std::cos(turn) * anterior_ - std::sin(turn) * septal_;
  septal_ = septal;
}

double LongAxis::degrees_at(const Vec3 &x) const {
  return std::fmod(std::atan2(dot(x - tip_, anterior_), dot(x - tip_, septal_)) / degree + 360, 360);
}

int LongAxis::segment_at(const Vec3 &x) const {
  const double height = height_at(x);
  if (height < 0)
    return n_segments;
  // Each ring counts from its anterior segment towards the septum, which is against the angle.
  const auto in_ring = [&](int count) {
    const double width = 360.0 / count;
    return static_cast<int>((450 + width / 2 - degrees_at(x)) / width) % count;
  };
  if (height < 1.0 / 3)
    return 13 + in_ring(4);
  return (height < 2.0 / 3 ? 7 : 1) + in_ring(6);
}

Vec3 LongAxis::circumferential_at(const Vec3 &x) const {
  const double angle = degrees_at(x) * degree;
  return std::cos(angle) * anterior_ - std::sin(angle) * septal_;
}

} // namespace heart_em
