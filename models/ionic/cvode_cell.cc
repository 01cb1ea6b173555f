#include "models/ionic/cvode_cell.h"

#include "base/error.h"
#include "models/ionic/cell_equations.h"

#include <algorithm>
#include <cmath>
#include <cvode/cvode.h>
#include <fmt/format.h>
#include <nvector/nvector_serial.h>
#include <sunlinsol/sunlinsol_dense.h>

namespace heart_em {

struct CvodeCell::Solver {
  CellModel model;
  CellState state;
  double time = 0, stimulus = 0;
  std::string complaint;
  SUNContext context = nullptr;
  N_Vector vector = nullptr; ///< A view of `state`.
  SUNMatrix jacobian = nullptr;
  SUNLinearSolver linear_solver = nullptr;
  void *cvode = nullptr;

  static int derivatives(double /*time*/, N_Vector y, N_Vector dy, void *self) {
    const auto &solver = *static_cast<const Solver *>(self);
    const std::span rates(NV_DATA_S(dy), solver.state.size());
    solver.model.equations().derivatives({NV_DATA_S(y), rates.size()}, solver.stimulus, rates);
    constexpr int try_a_smaller_step = 1;
    return std::ranges::all_of(rates, [](double x) { return std::isfinite(x); }) ? 0 : try_a_smaller_step;
  }

  static void keep_complaint(int, const char *, const char *, char *message, void *self) {
    static_cast<Solver *>(self)->complaint = message;
  }
};

void check_pacing_period(const CellModel &model, double period) {
  constexpr double longest = 1e5;
  const double shortest = 2 * model.equations().pulse().duration;
  if (!(period >= shortest && period <= longest))
    throw input_error(
        fmt::format("The cell {} cannot be paced every {:g} ms. Give a period from {} to {} ms.",
                    model.name(), period, shortest, longest));
}

CvodeCell::CvodeCell(const CellModel &model, double period, double relative_tolerance)
    : period_(period), solver_(new Solver{model, model.initial_state()}) {
  check_pacing_period(model, period);
  constexpr double smallest_scale = 1e-4; // Resting calcium, in mM.
  constexpr long most_steps = 200000;
  Solver &s = *solver_;
  const auto n = static_cast<sunindextype>(s.state.size());
  SUNContext_Create(nullptr, &s.context);
  s.vector = N_VMake_Serial(n, s.state.data(), s.context);
  s.jacobian = SUNDenseMatrix(n, n, s.context);
  s.linear_solver = SUNLinSol_Dense(s.vector, s.jacobian, s.context);
  s.cvode = CVodeCreate(CV_BDF, s.context);
  CVodeSetErrHandlerFn(s.cvode, Solver::keep_complaint, &s);
  CVodeInit(s.cvode, Solver::derivatives, 0, s.vector);
  CVodeSetUserData(s.cvode, &s);
  CVodeSStolerances(s.cvode, relative_tolerance, relative_tolerance * smallest_scale);
  CVodeSetLinearSolver(s.cvode, s.linear_solver, s.jacobian);
  CVodeSetMaxNumSteps(s.cvode, most_steps);
}

CvodeCell::~CvodeCell() {
  CVodeFree(&solver_->cvode);
  SUNLinSolFree(solver_->linear_solver);
  SUNMatDestroy(solver_->jacobian);
  N_VDestroy(solver_->vector);
  SUNContext_Free(&solver_->context);
}

void CvodeCell::beat(CellState &state, std::span<const double> times, const Observer &observe) {
  std::ranges::copy(state, solver_->state.begin());
  auto next = times.begin();
  const auto run = [&](double start, double end, double stimulus) {
    restart(start, end, stimulus);
    for (; next != times.end() && *next <= end; ++next) {
      advance_to(*next);
      observe(*next, solver_->state);
    }
    advance_to(end);
  };
  const PacingPulse pulse = solver_->model.equations().pulse();
  run(0, pulse.duration, pulse.amplitude);
  run(pulse.duration, period_, 0);
  state = solver_->state;
}

/// A multistep method must not step across the edge of a pulse.
void CvodeCell::restart(double start, double end, double stimulus) {
  solver_->time = start;
  solver_->stimulus = stimulus;
  CVodeReInit(solver_->cvode, start, solver_->vector);
  CVodeSetStopTime(solver_->cvode, end);
}

void CvodeCell::advance_to(double time) {
  constexpr double no_time = 1e-9;
  Solver &s = *solver_;
  if (time > s.time + no_time && CVode(s.cvode, time, s.vector, &s.time, CV_NORMAL) < 0)
    throw run_error(fmt::format("The cell {} could not be integrated, {:g} ms after its stimulus. Check the "
                                "constants that were changed. CVODE says: {}",
                                s.model.name(), s.time, s.complaint));
}

} // namespace heart_em
