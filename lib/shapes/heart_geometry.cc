#include "shapes/heart_geometry.h"

namespace heart_em::heart_geometry {

namespace {

constexpr double thin_wall = 3; // Of atria, vessels, caps and valves.
constexpr double rv_wall = 3.8;

const Disc mitral{{5, 11, 0}, {0, 0, 1}, 15};
const Disc tricuspid{{-42, 12, -2}, normalized(Vec3{-0.1, 0.05, 1}), 16.5};
const Disc aortic{{-10, -17, 3}, normalized(Vec3{-0.4, -0.3, 0.85}), 11.5};
const Disc pulmonary{{-2, -46, 8}, normalized(Vec3{0.6, -0.2, 0.77}), 11.5};

/// A tube that leaves a valve, out of its ventricle (side 1) or into it (side -1).
Tube from_valve(const Disc &valve, double side, const Vec3 &end, double end_radius) {
  return {valve.centre, side * valve.normal, end, valve.radius, end_radius};
}

const Egg lv_body{{0, 0, -31}, 26.2, 26.2, 59, 24};
const Tube lv_inflow = from_valve(mitral, -1, {2, 5, -26}, 18);
const Tube lv_outflow = from_valve(aortic, -1, {-3, -7, -24}, 13);

const Egg rv_body{{-22, -3, -28}, 43.5, 40.5, 54, 22};
const Tube rv_inflow = from_valve(tricuspid, -1, {-42, 6, -26}, 18);
const Tube rv_outflow = from_valve(pulmonary, -1, {-34, -22, -26}, 16);

const Egg la_body{{5, 24, 23}, 26.5, 19.5, 17, 19};
const Tube la_outflow = from_valve(mitral, 1, {5, 19, 20}, 16);
const Tube la_appendage{{20, 16, 22}, {1, -0.45, -0.1}, {39, -14, 16}, 9, 5.5};
const std::array pulmonary_veins{Tube{{16, 21, 30}, {0.5, 0, 1}, {35, 18, 53}, 7.5, 6.5},
                                 Tube{{16, 30, 25}, {0.6, 0.8, 0.4}, {35, 50, 37}, 7.5, 6.5},
                                 Tube{{-3, 22, 32}, {-0.1, 0.1, 1}, {-9, 25, 59}, 7.5, 6.5},
                                 Tube{{-3, 31, 26}, {-0.1, 1, 0.5}, {-10, 56, 39}, 7.5, 6.5}};

const Egg ra_body{{-41, 20, 22}, 24, 21.5, 18, 20.5};
const Tube ra_outflow = from_valve(tricuspid, 1, {-43, 17, 18}, 17);
const Tube ra_appendage{{-50, 10, 23}, {-0.5, -1, 0}, {-54, -24, 19}, 11, 6};
const std::array venae_cavae{Tube{{-45, 16, 30}, {-0.1, 0, 1}, {-51, 14, 62}, 10, 9},
                             Tube{{-44, 28, 24}, {-0.1, 1, 0.3}, {-51, 57, 36}, 11, 10}};
constexpr double atrial_septum_x = -19;

const Tube aorta = from_valve(aortic, 1, {-19, -17, 66}, 13.5);
const Tube trunk = from_valve(pulmonary, 1, {25, -24, 58}, 12);

/// Ends a cavity at the plate of a valve. The cut curves away beyond the rim, and spares what lies there.
double close_at_valve(double cavity, const Disc &disc, const Vec3 &x) {
  const double aside = std::max(disc.beyond_rim(x) - 5, 0.0);
  return carve(cavity, aside * aside - disc.height(x) - thin_wall / 2, 5);
}

double capped(const Tube &vessel, const Vec3 &x) {
  return carve(vessel.distance(x), -vessel.end().height(x), 6);
}

double artery(const Tube &vessel, const Disc &valve, const Vec3 &x) {
  return close_at_valve(capped(vessel, x), valve.flipped(), x);
}

double lv_cavity(const Vec3 &x) {
  const double tracts = blend(lv_inflow.distance(x), lv_outflow.distance(x), 4);
  return close_at_valve(close_at_valve(blend(lv_body.distance(x), tracts, 6), mitral, x), aortic, x);
}

double lv_wall(const Vec3 &x) {
  return 9 - 3 * smooth_step(x[2], -60, -98) - 4.8 * smooth_step(x[2], -32, -4);
}

/// The right ventricle before the left one is taken out of it.
double rv_hull(const Vec3 &x) {
  const double tracts = std::min(rv_inflow.distance(x), rv_outflow.distance(x));
  return close_at_valve(close_at_valve(blend(rv_body.distance(x), tracts, 8), tricuspid, x), pulmonary, x);
}

double atrium(const Egg &body, const Tube &outflow, const Tube &appendage, std::span<const Tube> veins,
              const Vec3 &x) {
  double branches = appendage.distance(x);
  for (const Tube &vein : veins)
    branches = blend(branches, capped(vein, x), 2);
  return blend(blend(body.distance(x), outflow.distance(x), 6), branches, 5);
}

double la_cavity(const Vec3 &x) {
  const double whole = atrium(la_body, la_outflow, la_appendage, pulmonary_veins, x);
  const double aside = std::max(x[2] - 40, 0.0) + std::max(x[1] - 40, 0.0);
  return close_at_valve(carve(whole, x[0] - atrial_septum_x - thin_wall / 2 + aside, 4), mitral.flipped(), x);
}

double ra_cavity(const Vec3 &x) {
  const double whole = atrium(ra_body, ra_outflow, ra_appendage, venae_cavae, x);
  return close_at_valve(carve(whole, atrial_septum_x - x[0] - thin_wall / 2, 4), tricuspid.flipped(), x);
}

/// Fills the cleft under the atrial septum, between the three valves that meet there.
const Egg crux{{-18, 10, 0}, 13, 19, 16, 18};

bool is_near_end(const Tube &vessel, const Vec3 &x, double depth) {
  const double height = vessel.end().height(x);
  return height > -depth && height < 2 * thin_wall && vessel.end().beyond_rim(x) < thin_wall + 1;
}

bool is_near_vein_end(const Vec3 &x, double depth) {
  const auto is_near = [&](const Tube &vein) { return is_near_end(vein, x, depth); };
  return std::ranges::any_of(pulmonary_veins, is_near) || std::ranges::any_of(venae_cavae, is_near);
}

bool is_in_groove(const Vec3 &x) {
  return std::abs(Ventricles(x).lv_outside - rv_hull(x) + rv_wall) < 1.5;
}

Vec3 tip(const Tube &appendage) {
  const Disc &end = appendage.end();
  return end.centre + (end.radius + thin_wall) * end.normal;
}

} // namespace

const std::array<Valve, 4> &valves() {
  static const std::array<Valve, 4> all{
      {{Region::mitral_valve, Region::LA, Region::LV, mitral},
       {Region::tricuspid_valve, Region::RA, Region::RV, tricuspid},
       {Region::aortic_valve, Region::aorta, Region::LV, aortic},
       {Region::pulmonary_valve, Region::pulmonary_trunk, Region::RV, pulmonary}}};
  return all;
}

Ventricles::Ventricles(const Vec3 &x) : lv(lv_cavity(x)), lv_outside(lv - lv_wall(x)) {
  const double hull = rv_hull(x);
  rv = carve(hull, lv_outside, 14);
  outside = blend(lv_outside, hull - rv_wall, 4);
}

Region Ventricles::wall() const {
  return lv_outside < std::max(0.0, rv - rv_wall - 3) ? Region::LV : Region::RV;
}

int Ventricles::label() const {
  if (lv < 0 || rv < 0)
    return -label_of(lv < 0 ? Region::LV : Region::RV);
  return outside < 0 ? label_of(wall()) : 0;
}

int heart_label(const Vec3 &x) {
  const Ventricles ventricles(x);
  constexpr double below_all_but_ventricles = -22;
  if (x[2] < below_all_but_ventricles)
    return ventricles.label();

  const double la = la_cavity(x);
  const double ra = ra_cavity(x);
  const double in_aorta = artery(aorta, aortic, x);
  const double in_trunk = artery(trunk, pulmonary, x);
  const std::array distances{la,       ventricles.lv, ra, carve(ventricles.rv, in_aorta - rv_wall, 4),
                             in_aorta, in_trunk};
  const auto *nearest = std::ranges::min_element(distances);
  const Region region = cavities[nearest - distances.begin()];
  if (*nearest < 0)
    return -label_of(region);

  const double atria = blend(blend(la, ra, 4) - thin_wall, crux.distance(x), 5);
  const double arteries = blend(in_aorta, in_trunk, 7) - thin_wall;
  if (blend(blend(atria, arteries, 9), ventricles.outside, 5) >= 0)
    return 0;

  for (const Valve &valve : valves())
    if (std::abs(valve.disc.height(x)) < thin_wall && valve.disc.beyond_rim(x) < 0)
      return label_of(valve.region);
  if (is_atrium(region) && is_near_vein_end(x, 1))
    return label_of(Region::vein_caps);
  return label_of(is_ventricle(region) ? ventricles.wall() : region);
}

bool is_on_ring(const Vec3 &x) {
  return is_near_vein_end(x, 0) || is_near_end(aorta, x, 0) || is_near_end(trunk, x, 0);
}

bool is_on_artery(const Vec3 &x) {
  return std::min(artery(aorta, aortic, x), artery(trunk, pulmonary, x)) <
         std::min({lv_cavity(x), rv_hull(x), la_cavity(x), ra_cavity(x)});
}

bool is_under_fat(const Vec3 &x) {
  // The base reaches from the ventricles' shoulders to the widest part of the atria.
  constexpr double base_bottom = -24;
  constexpr double base_top = 20;
  if (x[2] < base_bottom)
    return is_in_groove(x);
  const bool is_on_appendage = std::min(la_appendage.distance(x), ra_appendage.distance(x)) < thin_wall + 2;
  const bool faces_artery = std::min(aorta.distance(x), trunk.distance(x)) < 15;
  const bool is_between_atria = std::abs(x[0] - atrial_septum_x) < 4;
  return x[2] < base_top || is_on_appendage || faces_artery || is_between_atria;
}

Vec3 left_appendage_tip() {
  return tip(la_appendage);
}

Vec3 right_appendage_tip() {
  return tip(ra_appendage);
}

} // namespace heart_em::heart_geometry
