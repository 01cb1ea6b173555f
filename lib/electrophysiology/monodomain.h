#pragma once

#include "electrophysiology/clock.h"
#include "electrophysiology/diffusion.h"
#include "electrophysiology/domain.h"
#include "electrophysiology/settings.h"
#include "electrophysiology/setup.h"
#include "electrophysiology/upstrokes.h"
#include "parallel/ghost_exchange.h"

namespace heart_em {

/// The monodomain equation on one conduction domain, split into a step of the cells and one of diffusion.
/// The methods that change it, and `state`, are collective.
class Monodomain final : public ConductionDomain {
public:
  Monodomain(const Communicator &ranks, DomainSetup setup, const ElectrophysiologySettings &settings,
             double period);

  const std::string &name() const override { return setup_.name; }
  const std::vector<Region> &regions() const override { return setup_.regions; }
  const MeshPiece &piece() const override { return setup_.piece; }
  Index n_points() const override { return n_points_; }
  int stride() const override { return stride_; }
  void set_deformation(std::span<const Mat3> F) override;
  std::span<const float> potential() const override { return potential_; }
  void calcium(std::span<double> concentration) const override;
  std::span<const float> activation_time() const override { return activation_; }
  const std::vector<ActivationSpan> &activation_spans() const override { return spans_; }

  /// Adds to `warnings` alike on all ranks.
  void advance(int n_steps, std::vector<std::string> &warnings);
  double time() const { return clock_.time(now_); }
  const std::vector<ProbeTerm> &probe_terms() const { return setup_.probe_terms; }

  /// These two give and take the state on the root.
  DomainState state() const;
  void restore(const DomainState &state, double time);

private:
  /// The cells of one kind: a run of the owned points.
  struct CellRun {
    Index first;
    std::unique_ptr<CellPopulation> cells;

    template <typename Values>
    auto part(Values &values) const {
      return std::span(values).subspan(first, cells->size());
    }
  };

  /// The steps since the latest pulse started, some steps from now; negative before the first.
  StepClock::Steps age(const PlacedStimulus &stimulus, StepClock::Steps ahead = 0) const;
  bool is_on(const PlacedStimulus &stimulus, StepClock::Steps ahead) const;
  /// Whether the next steps may be taken as one.
  bool stays_quiet(int n_steps) const;
  void set_stride(int stride);
  /// One stride. With `watches`, it also looks for the start of a wave.
  void take_step(bool watches, std::vector<std::string> &warnings);
  void advance_cells();
  void record_upstrokes();
  void check_capture(std::vector<std::string> &warnings);
  void finish_beat(std::vector<std::string> &warnings);
  void apply_metrics();
  [[noreturn]] void report_failure() const;
  std::string where(Index point) const;

  std::size_t state_width() const;
  std::vector<std::string> cell_models() const;
  std::vector<double> own_values(const DomainState &state) const;

  Communicator ranks_;
  DomainSetup setup_;
  StepClock clock_;
  int longest_stride_;
  float threshold_;
  Index n_points_;
  std::vector<CellRun> runs_;
  std::unique_ptr<Diffusion> diffusion_;
  GhostExchange metric_ghosts_;

  StepClock::Steps now_ = 0, quiet_since_;
  int stride_ = 1;
  std::vector<float> potential_, activation_;
  std::vector<double> last_upstroke_; ///< [s]
  std::vector<StrainMetric> metrics_;
  std::vector<ActivationSpan> spans_;

  std::vector<float> before_;  ///< The potential at the start of the step.
  std::vector<float> current_; ///< Of the stimuli; zero between steps.
  std::vector<Upstroke> upstrokes_;
  std::vector<bool> has_failed_; ///< For each stimulus, whether the user has heard that it did not capture.
};

} // namespace heart_em
