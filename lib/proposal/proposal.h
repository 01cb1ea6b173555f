#pragma once

#include "anatomy/fibres.h"

// From a user's volume mesh to the settings of a run. Shape and topology decide; names only break ties.
namespace heart_em {

/// What the user knows, and so needs no guess.
struct Givens {
  std::string unit;
  std::map<int, std::string> meanings; ///< Of cell labels: the name of a region, or "drop".
};

struct Proposal {
  MeshInput input;
  MeshInput fine_input; ///< Without a file, the mesh is subdivided.
  std::string unit;
  LabelMap labels;
  FibreSettings fibres;
  /// Why a setting was guessed, by "unit", "drop", "fibres", "regions.<name>" or "surfaces.<name>".
  std::map<std::string, std::string> guesses;
  std::vector<std::string> notes;
  Anatomy anatomy; ///< Of `input` with these labels.
};

/// The unit that brings the points of a heart nearest to the middle of the sizes of a rabbit's and a large
/// human's, and the reason in words.
std::pair<std::string, std::string> likely_unit(std::span<const Vec3> points);

void scale_to_metres(std::vector<Vec3> &points, const std::string &unit);

/// Guesses the unit, and the labels of cells that are no part of the heart. `file` comes in its own unit, and
/// is left in metres.
Proposal begin_proposal(const MeshInput &input, MeshFile &file, const Givens &givens);

/// Guesses the rest, and makes the anatomy. A mesh that is no heart, or that leaks, is an input error. MPI
/// must be running.
void complete_proposal(Proposal &proposal, const MeshFile &file, const Givens &givens);

/// Both of the above.
Proposal propose(const MeshInput &input, MeshFile &file, const Givens &givens);

/// The fibres that a run would lay on the proposal's mesh. An anatomy that no rule fits is an input error.
Fibres lay_fibres(const Proposal &proposal, const MeshFile &file);

/// The file, with its fields, less the cells with these labels.
MeshFile without_cells(const MeshFile &file, const std::vector<int> &labels);

/// The edge length of a mesh to make for the mechanics, if the proposal's is needlessly fine.
std::optional<double> coarser_size(const Proposal &proposal);

/// Writes a commented parameter file, with the mesh sizes, supports, pressures and circulation that suit the
/// anatomy.
void write_parameter_file(const std::filesystem::path &parameter_file, const Proposal &proposal);

} // namespace heart_em
