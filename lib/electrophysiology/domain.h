#pragma once

#include "anatomy/anatomy.h"
#include "electrophysiology/state.h"
#include "mesh/piece.h"

namespace heart_em {

/// Myocardium that is insulated from the rest: a monodomain problem with its own points, shared among all
/// ranks. Fields are given at the owned points of `piece()`.
class ConductionDomain {
public:
  virtual ~ConductionDomain() = default;

  /// "atria", "ventricles" or "tissue".
  virtual const std::string &name() const = 0;
  virtual const std::vector<Region> &regions() const = 0;
  virtual const MeshPiece &piece() const = 0;
  /// Over all ranks.
  virtual Index n_points() const = 0;

  /// How many steps the last advance took as one. Above 1, no wave is travelling.
  virtual int stride() const = 0;
  /// F is relative to the mesh as it was given. Collective.
  virtual void set_deformation(std::span<const Mat3> F) = 0;

  /// [mV]
  virtual std::span<const float> potential() const = 0;
  /// Writes the free cytosolic calcium [uM].
  virtual void calcium(std::span<double> concentration) const = 0;
  /// The first upward crossing of the threshold in the beat of the last step, from that beat's start [s].
  /// NaN if there is none.
  virtual std::span<const float> activation_time() const = 0;
  /// One for each finished beat.
  virtual const std::vector<ActivationSpan> &activation_spans() const = 0;
};

} // namespace heart_em
