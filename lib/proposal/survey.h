#pragma once

#include "anatomy/pools.h"
#include "proposal/proposal.h"

// What can be measured on a labelled solid before its labels have a meaning, and the guesses made from that.
namespace heart_em {

/// The cells of one label.
struct Part {
  double volume = 0;
  double exposed = 0;            ///< Its area on the boundary.
  std::map<int, double> contact; ///< Its area against each other label.
  IndexSet border;               ///< The points of both.

  double area() const;
  double thickness() const { return 2 * volume / area(); }
};

std::map<int, Part> measure_parts(const Mesh &mesh);

struct Cavity : Pool {
  double area = 0, thickness = 0;
  std::map<int, IndexSet> lining; ///< Its faces, by the label of their cells.
  int chief_label = 0;
  /// The areas of the flat discs that a label makes in the lining, for labels that make nothing else.
  std::map<int, std::vector<double>> plugs;
  std::vector<double> shared; ///< The area of its wall that has each other cavity behind it.
  std::vector<double> valved; ///< The part of that which is a plug in both.

  std::optional<Region> region;
  std::string reason; ///< For `region`, to follow "lines".

  /// Openings and plugs, which may be valves or veins.
  std::size_t n_ports() const;
};

struct Survey {
  explicit Survey(Mesh solid);

  Mesh mesh; ///< Its faces are the boundary, with the labels of their cells.
  std::map<int, Part> parts;
  std::vector<Cavity> cavities; ///< The largest first.
};

/// The labels of a bath, a sac, blood pools and stray pieces, with the reason for each.
std::map<int, std::string> find_idle_labels(const Mesh &mesh);

/// Gives the cavities their regions. `hint_of` gives the text that names a label.
void name_cavities(Survey &survey, const std::function<std::string(int)> &hint_of);

struct RegionGuess {
  Region region;
  std::string reason;
};

/// For each label, once the cavities are named.
std::map<int, RegionGuess> guess_regions(const Survey &survey);

/// The labels among the faces of `labelled` that make up the open cavities and their cuts.
std::map<std::string, std::vector<int>> guess_surfaces(const Survey &survey, const Mesh &labelled);

/// Takes the fields of the file that are fibres and sheets, unless they are placeholders.
void guess_fibres(Proposal &proposal, const MeshFile &file);

/// Whether one of the words, in lower case, is in a name. One of up to two letters must stand alone there.
bool mentions(std::string_view name, std::initializer_list<std::string_view> words);

} // namespace heart_em
