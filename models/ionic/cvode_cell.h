#pragma once

#include "models/ionic/cell_model.h"

#include <functional>

namespace heart_em {

/// One cell, paced with its model's pulse and integrated by CVODE. Times are in ms.
class CvodeCell {
public:
  using Observer = std::function<void(double time, std::span<const double> state)>;

  CvodeCell(const CellModel &model, double period, double relative_tolerance);
  CvodeCell(const CvodeCell &) = delete;
  CvodeCell &operator=(const CvodeCell &) = delete;
  ~CvodeCell();

  /// Advances `state` from one stimulus to the next, and shows it to `observe` at each of the rising `times`.
  void beat(CellState &state, std::span<const double> times = {}, const Observer &observe = {});

private:
  struct Solver;
  void restart(double start, double end, double stimulus);
  void advance_to(double time);

  double period_;
  std::unique_ptr<Solver> solver_;
};

/// Throws an input error unless a cell can be paced at this period [ms].
void check_pacing_period(const CellModel &model, double period);

} // namespace heart_em
