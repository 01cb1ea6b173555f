#pragma once

#include "anatomy/anatomy.h"
#include "shapes/distance.h"

// An adult heart at end-diastole, in millimetres. z runs along the left ventricle from the apex to the mitral
// valve at z = 0, x from the right ventricle to the left one, and y from front to back.
namespace heart_em::heart_geometry {

constexpr Vec3 low{-85, -75, -105};
constexpr Vec3 high{65, 80, 95};

inline constexpr std::array cavities{Region::LA, Region::LV,    Region::RA,
                                     Region::RV, Region::aorta, Region::pulmonary_trunk};

/// Labels of the solid are positive; a cavity has the negative of its region's.
constexpr int label_of(Region region) {
  return static_cast<int>(region) + 1;
}

struct Valve {
  Region region, atrium_or_artery, ventricle;
  Disc disc; ///< Its normal points out of the ventricle.
};
const std::array<Valve, 4> &valves();

int heart_label(const Vec3 &x);

/// The signed distances from a point to the surfaces of the ventricles alone.
struct Ventricles {
  double lv = 0;         ///< To the left cavity.
  double lv_outside = 0; ///< To the outside of the left wall, which includes the septum.
  double rv = 0;         ///< To the right cavity.
  double outside = 0;

  explicit Ventricles(const Vec3 &x);
  Region wall() const;
  int label() const;
};

/// Whether a point of the outside lies on the far end of a vein or an artery.
bool is_on_ring(const Vec3 &x);

bool is_on_artery(const Vec3 &x);

/// Whether fat covers a point of the outside of a chamber.
bool is_under_fat(const Vec3 &x);

Vec3 left_appendage_tip();
Vec3 right_appendage_tip();

} // namespace heart_em::heart_geometry
