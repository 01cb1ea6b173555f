#pragma once

#include "heart/case.h"

// What the zones of a case mean to each solver. These are serial, and throw setting errors.
namespace heart_em {

TissueZones tissue_zones(const Case &settings, ZoneMap fine);

/// The section `mechanics`, with a further material for each that the zones make.
MechanicsSettings zoned_mechanics(const Case &settings, const Anatomy &coarse, const ZoneMap &map);

/// The force model of each cell of the mechanics' mesh.
struct ActivationMap {
  std::vector<RegionActivation> kinds; ///< Those of the section `activation` come first.
  std::vector<int> kind_of_cell;       ///< It has no meaning outside the myocardium.
};

ActivationMap zoned_activation(const Case &settings, const Anatomy &coarse, const ZoneMap &map);

} // namespace heart_em
