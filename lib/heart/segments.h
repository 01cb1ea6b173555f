#pragma once

#include "heart/biomarkers.h"
#include "heart/heart.h"

namespace heart_em {

/// The activation and the strain of the left ventricle's AHA segments, beat by beat. The heart must have a
/// long axis. The methods that change it are collective.
class Segments {
public:
  /// 17 values by the name in summary.json, NaN where a segment has none.
  using Results = std::map<std::string, std::vector<double>>;

  explicit Segments(const Heart &heart);

  /// Takes the heart as it is at each row of the traces.
  void sample();
  void finish_beat(const Biomarkers &beat);
  Results results_of(std::size_t beat) const;
  void archive(StateArchive &archive);

private:
  static constexpr std::size_t count = LongAxis::n_segments;
  using Values = std::array<double, count>;

  Values activation_times() const;
  Values strains(const Biomarkers &beat) const;

  struct WallCell {
    Index cell;
    int segment; ///< From 0.
    double volume;
  };

  const Heart &heart_;
  std::vector<WallCell> cells_;
  std::vector<double> slopes_; ///< Of the shape functions of those cells, round the long axis.
  /// Each has 17 values in a row: for each sample of the beat under way, and for each finished beat.
  std::vector<double> stretches_, activation_ms_, strain_percent_;
};

} // namespace heart_em
