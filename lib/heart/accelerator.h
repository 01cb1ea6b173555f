#pragma once

#include "heart/biomarkers.h"
#include "heart/heart.h"
#include "models/circulation/emulator.h"

namespace heart_em {

/// The circulation's states in the traces of a beat.
BeatStates states_of(const BeatTraces &beat);
BeatTraces traces_of(const BeatStates &beat, const CirculationSettings &settings, double period);

/// Moves the circulation, between two beats, to the limit cycle that an emulator predicts from the last one.
///
/// A 3D chamber cannot jump. What it lacks waits in the veins that feed it, and flows over early in the next
/// beat. The total volume stays, and on the limit cycle nothing moves.
class Accelerator {
public:
  explicit Accelerator(Heart &heart) : heart_(heart) {}

  /// Returns false, and changes nothing, if the emulator finds no limit cycle.
  bool after_beat(const BeatTraces &beat);
  void before_step();
  void archive(StateArchive &archive);

private:
  void add_to_veins(CirculationState &state, int chamber, double volume) const;

  Heart &heart_;
  Four waiting_{}; ///< [mL]
  long steps_left_ = 0;
};

} // namespace heart_em
