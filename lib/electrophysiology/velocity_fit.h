#pragma once

#include "electrophysiology/sample.h"
#include "electrophysiology/setup.h"

namespace heart_em {

struct VelocityFit {
  Vec3 diffusivity; ///< Along fibre, sheet and normal [m^2/s].
  Vec3 velocity;    ///< What they give [m/s]: the target, unless the mesh cannot carry so slow a wave.
};

/// Finds the diffusivities at which plane waves run along `sample` at these speeds, when its axis is the
/// fibre, the sheet and the normal direction in turn. Not collective.
VelocityFit fit_velocities(const WaveSample &sample, const MyocyteKind &cells, const Vec3 &velocity,
                           double step, double mass_lumping, const Cache &cache);

} // namespace heart_em
