#pragma once

#include "proposal/measures.h"

namespace heart_em {

/// The section `circulation` of a parameter file, for a heart with these cavities in 3D whose volumes are
/// `scale` times those of the built-in one.
std::string circulation_text(const std::map<Region, CavityMeasures> &cavities, double scale);

} // namespace heart_em
