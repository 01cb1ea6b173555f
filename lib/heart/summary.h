#pragma once

#include "heart/segments.h"

namespace heart_em {

/// What a run has come to: the biomarkers of its beats, its sizes and its cost.
class Summary {
public:
  Summary(const Heart &heart, std::vector<std::string> columns, const Geometry::Sizes &sizes);

  /// Takes the row of each step, and that of the start. Returns whether it ends a beat. Collective.
  bool add_row(const std::vector<double> &row);
  const std::vector<Biomarkers> &beats() const { return beats_; }
  /// The traces of the last beat that this process finished.
  const BeatTraces &last_beat() const { return last_beat_; }
  void archive(StateArchive &archive);

  /// The content of summary.json. Collective.
  std::string json(const std::string &status, const std::string &message, double setup_seconds,
                   double loop_seconds) const;
  std::string sizes_line() const;
  /// One line on the last beat, and on how far it is from repeating itself.
  std::string beat_line() const;
  std::string chamber_table() const;
  std::string cost_table(double setup_seconds, double loop_seconds) const;

private:
  const Heart &heart_;
  std::vector<std::string> columns_;
  Geometry::Sizes sizes_;
  BeatTraces traces_; ///< Of the beat under way.
  BeatTraces last_beat_;
  std::vector<Biomarkers> beats_;
  std::optional<Segments> segments_;
};

} // namespace heart_em
