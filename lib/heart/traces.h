#pragma once

#include "heart/heart.h"
#include "heart/wall_motion.h"

namespace heart_em {

/// A probe of the mechanics: the points of its cell, by their numbers in the whole mesh, and their weights.
struct MechanicsProbe {
  std::string name;
  std::vector<std::pair<Index, double>> terms;
};

/// Serial. A probe outside the mesh is a setting error.
std::vector<MechanicsProbe> place_probes(const Case &settings, const Mesh &coarse);

/// The columns of traces.csv.
class Traces {
public:
  Traces(const Heart &heart, const Anatomy &coarse);

  const std::vector<std::string> &names() const { return names_; }
  /// The present values. Collective.
  std::vector<double> row() const;

private:
  using Append = std::function<void(std::vector<double> &)>;
  void add(const std::vector<std::string> &names, Append append);
  void add_cavities(const Heart &heart);
  void add_displacements(const Heart &heart, const Anatomy &coarse);

  std::vector<std::string> names_;
  std::vector<Append> sources_;
};

} // namespace heart_em
