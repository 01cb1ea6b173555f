#pragma once

#include "electrophysiology/setup.h"

namespace heart_em {

/// A row of cells, one for each point of a mesh, through which a wave runs once in each period.
struct Strand {
  double spacing = 0;     ///< [m]
  double diffusivity = 0; ///< [m^2/s]
  double step = 0, period = 0, mass_lumping = 0;
};

/// The limit cycle of cells that a wave excites, from that of a single cell in `kind`. The wave's upstroke
/// lets in more calcium than a pulse's, to which tissue would take hundreds of beats to adapt. If the strand
/// carries no wave, the state stays.
CellState limit_cycle_in(const Strand &strand, const MyocyteKind &kind, const Cache &cache);

} // namespace heart_em
