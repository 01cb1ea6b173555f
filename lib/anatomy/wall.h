#pragma once

#include "anatomy/anatomy.h"
#include "mesh/topology.h"

namespace heart_em {

enum class Bundle : std::uint8_t {
  none,
  mitral_ring,
  left_veins,
  right_veins,
  left_atrial_body,
  tricuspid_ring,
  crista_terminalis,
  inferior_cava,
  superior_cava,
  lateral_wall,
  intercaval,
  upper_septum,
  lower_septum,
  isthmus,
};

/// The region that stands for a wall: the two ventricles are one.
constexpr Region wall_of(Region region) {
  return region == Region::RV ? Region::LV : region;
}

/// Directions from a field of the user's, if there is one.
struct GivenDirections {
  bool of_points = false; ///< Or else of cells.
  std::vector<Vector<float>> values;

  void members(auto &visit) { visit(of_points, values); }
};

/// A piece of myocardium whose fibres follow one rule: the ventricles, an atrium, or the region `tissue`.
struct Wall {
  Region region = Region::tissue;
  Submesh part;
  std::vector<float> transmural, apicobasal; ///< Of each point.
  /// Fields on the points, from whose values at a place the rule makes a frame.
  std::vector<std::vector<float>> guides;
  GivenDirections fibres, sheets;

  void members(auto &visit) { visit(region, part, transmural, apicobasal, guides, fibres, sheets); }
};

} // namespace heart_em
