#pragma once

#include "anatomy/anatomy.h"
#include "electrophysiology/matrices.h"
#include "models/ionic/cell_model.h"

namespace heart_em {

/// Cells of one model and one set of constants.
struct MyocyteKind {
  std::string model;
  std::map<std::string, double> constants;
  CellState initial_state;

  void members(auto &visit) { visit(model, constants, initial_state); }
};

struct PlacedStimulus {
  std::string name; ///< For messages.
  double onset = 0, duration = 0, amplitude = 0;
  bool repeat = true;
  std::vector<Index> points;
  std::vector<Index> witnesses; ///< Points a little way off, which a wave from the stimulus must reach.

  void members(auto &visit) { visit(name, onset, duration, amplitude, repeat, points, witnesses); }
};

/// One point's share in the value at a probe.
struct ProbeTerm {
  int probe = 0;
  Index point = 0;
  double weight = 0;
};

/// What one rank gets of a conduction domain. Points and cells are those of the piece.
struct DomainSetup {
  std::string name;
  std::vector<Region> regions;
  MeshPiece piece;
  Conduction conduction;
  std::vector<MyocyteKind> kinds;
  std::vector<Index> kind_sizes; ///< The owned points are sorted by kind.
  std::vector<PlacedStimulus> stimuli;
  std::vector<ProbeTerm> probe_terms;
  std::vector<Vec3> source_ratios; ///< Of each cell, as LeadField takes them. Empty without an ECG.

  void members(auto &visit) {
    visit(name, regions, piece, conduction, kinds, kind_sizes, stimuli, probe_terms, source_ratios);
  }
};

/// A position for a message, in millimetres.
std::string place_text(const Vec3 &position);

} // namespace heart_em
