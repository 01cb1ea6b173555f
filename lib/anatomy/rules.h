#pragma once

#include "anatomy/fibre_settings.h"
#include "anatomy/heart_parts.h"
#include "anatomy/laplace.h"
#include "anatomy/wall.h"
#include "base/error.h"

// The Laplace-Dirichlet rules. Each comes in two halves: one fills the guides of a wall's points, and the
// other makes a frame from interpolated guides, since directions without a sign cannot be interpolated.
namespace heart_em {

/// 2 on the left endocardium, -1 on the right one and about 0 on the epicardium, where its sign still tells
/// left from right.
std::vector<double> ventricular_side(const HeartParts &parts, const Submesh &wall, const Laplace &laplace);

/// Fills a wall's transmural and apicobasal coordinates. Returns the harmonic field behind the former, which
/// in the ventricles is `ventricular_side`.
std::vector<double> measure_wall(Wall &wall, const HeartParts &parts);

/// Doste et al. (2019), in the form of Piersanti et al. (2021).
void guide_ventricles(Wall &wall, const HeartParts &parts, std::span<const double> side);
Mat3 ventricular_frame(std::span<const double> guides, const FibreSettings &settings);

/// Piersanti et al. (2021).
void guide_atrium(Wall &wall, const HeartParts &parts, std::span<const double> depth);
/// The harmonic fields among an atrium's guides, by name.
std::map<std::string, std::span<const float>> atrial_fields(const Wall &wall);
std::pair<Mat3, Bundle> atrial_frame(Region atrium, std::span<const double> guides,
                                     const FibreSettings &settings);

/// The frame with this fibre, and a sheet as near to the one given as can be; any, if that is no guide.
Mat3 frame_from(const Vec3 &fibre, const Vec3 &sheet);

/// The frame of a wall with these transmural and longitudinal directions, whose fibre leaves the
/// circumferential direction by the helix angle, and whose sheet leaves the transmural one by the sheet
/// angle.
Mat3 wall_frame(const Vec3 &transmural, const Vec3 &longitudinal, double helix, double sheet);

/// The wall's own numbers of those of `points` that it has.
IndexSet points_in(const Submesh &wall, const IndexSet &points);

/// The points of the wall round a landmark: at least one.
IndexSet patch_at(const Submesh &wall, const Vec3 &landmark, double radius);

/// Adds to the guides of each point.
void append_guides(Wall &wall, std::span<const double> values);
void append_guides(Wall &wall, std::span<const Vec3> vectors);

inline Vec3 vector_at(std::span<const double> values, std::size_t first) {
  return {values[first], values[first + 1], values[first + 2]};
}

/// For an anatomy that lacks what a rule needs.
Error rule_error(Region region, const std::string &missing);

} // namespace heart_em
