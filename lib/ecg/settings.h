#pragma once

#include "base/section.h"
#include "ecg/leads.h"

namespace heart_em {

struct EcgSettings {
  std::array<std::optional<Vec3>, ecg::electrode_names.size()> electrodes;
  /// Not the monodomain's, which is fitted to a mesh and holds the stand-in for the Purkinje fibres [S/m].
  Vec3 intracellular_conductivity{0.17, 0.17, 0.17};
  double body_conductivity = 0.2; ///< [S/m]

  void declare(Section &section);
};

} // namespace heart_em
