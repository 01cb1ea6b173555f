#include "electrophysiology/electrophysiology.h"

#include "base/error.h"
#include "ecg/lead_field.h"
#include "electrophysiology/monodomain.h"
#include "electrophysiology/plan.h"
#include "electrophysiology/strand.h"
#include "electrophysiology/velocity_fit.h"

#include <algorithm>
#include <fmt/format.h>
#include <utility>

namespace heart_em {
namespace {

std::string numbers(const Vec3 &values) {
  return fmt::format("{:.3g}", fmt::join(values.entries, ", "));
}

/// The slow part of the set-up: the cells' initial states, and the conductivities for given velocities.
void complete(const ElectrophysiologySettings &settings, double period, const Cache &cache,
              DomainPlan &domain, std::vector<std::string> &notes, std::vector<std::string> &warnings) {
  for (MyocyteKind &kind : domain.kinds) {
    const CellModel model(kind.model, kind.constants);
    kind.initial_state = settings.initial_state == InitialCells::published
                             ? model.initial_state()
                             : model.limit_cycle(period / units::ms, cache);
  }
  for (Conductor &conductor : domain.conductors) {
    if (!conductor.velocity)
      continue;
    const Vec3 &target = *conductor.velocity;
    const VelocityFit fit =
        fit_velocities(domain.sample, domain.kinds[0], target, settings.step, settings.mass_lumping, cache);
    if (std::ranges::min(fit.velocity.entries) == 0)
      throw setting_error(conductor.key + ".velocity",
                          "cannot be fitted, since these cells carry no wave; check "
                          "their constants, or give `conductivity` instead.");
    conductor.diffusivity = fit.diffusivity;
    notes.push_back(fmt::format("{}: conductivities of {} S/m give {} m/s", conductor.key,
                                numbers(settings.surface_to_volume * settings.capacitance * fit.diffusivity),
                                numbers(fit.velocity)));
    const auto is_met = [&](int i) { return std::abs(fit.velocity[i] / target[i] - 1) < 0.05; };
    if (!is_met(0) || !is_met(1) || !is_met(2))
      warnings.push_back(
          fmt::format("{}.velocity is {} m/s, but the nearest that this mesh can carry is {} m/s. "
                      "Slow waves need a finer mesh.",
                      conductor.key, numbers(target), numbers(fit.velocity)));
  }
  const Strand strand{domain.spacing, dot(domain.conductors[0].diffusivity, {1, 1, 1}) / 3, settings.step,
                      period, settings.mass_lumping};
  if (settings.initial_state == InitialCells::limit_cycle)
    for (MyocyteKind &kind : domain.kinds)
      kind.initial_state = limit_cycle_in(strand, kind, cache);
}

std::string electrodes_note(const ecg::Electrodes &electrodes) {
  std::vector<std::string> places;
  places.reserve(electrodes.size());
  for (std::size_t i = 0; i < electrodes.size(); ++i)
    places.push_back(fmt::format("{} ({:.0f})", ecg::electrode_names[i],
                                 fmt::join((electrodes[i] / units::mm).entries, ", ")));
  return fmt::format("electrophysiology.ecg: electrodes at {} mm", fmt::join(places, ", "));
}

DomainSetup setup_of(MeshPiece piece, const DomainPlan &domain, const Microstructure &microstructure,
                     const std::optional<EcgSettings> &ecg) {
  DomainSetup setup{.name = domain.name, .regions = domain.regions, .kinds = domain.kinds};
  setup.conduction.frames.reserve(piece.original_cells.size());
  setup.conduction.diffusivities.reserve(piece.original_cells.size());
  for (const Index c : piece.original_cells) {
    setup.conduction.frames.push_back(microstructure.frames[c]);
    setup.conduction.diffusivities.push_back(domain.diffusivity(c));
    if (ecg)
      setup.source_ratios.push_back(domain.source_share(c) / ecg->body_conductivity *
                                    ecg->intracellular_conductivity);
  }
  std::vector<Index> local(domain.kind_of_point.size(), no_index);
  setup.kind_sizes.resize(domain.kinds.size());
  for (Index i = 0; i < piece.n_owned; ++i) {
    local[piece.original_points[i]] = i;
    ++setup.kind_sizes[domain.kind_of_point[piece.original_points[i]]];
  }
  setup.stimuli = domain.stimuli;
  for (PlacedStimulus &stimulus : setup.stimuli)
    for (std::vector<Index> *points : {&stimulus.points, &stimulus.witnesses}) {
      for (Index &p : *points)
        p = local[p];
      std::erase(*points, no_index);
    }
  for (const ProbeTerm &term : domain.probe_terms)
    if (local[term.point] != no_index)
      setup.probe_terms.push_back({term.probe, local[term.point], term.weight});
  setup.piece = std::move(piece);
  return setup;
}

} // namespace

struct Electrophysiology::Parts {
  Communicator ranks;
  std::vector<std::unique_ptr<Monodomain>> solvers;
  std::vector<ConductionDomain *> domains;
  std::vector<ecg::LeadField> lead_fields; ///< One for each domain, or none.
  std::vector<std::string> probe_names, notes, warnings;
};

std::vector<std::string> Electrophysiology::check(const ElectrophysiologySettings &settings, double period,
                                                  const Anatomy &anatomy,
                                                  const Microstructure &microstructure,
                                                  const TissueZones &zones) {
  return make_plan(settings, period, anatomy, microstructure, zones).warnings;
}

Electrophysiology::Electrophysiology(const Communicator &ranks, const ElectrophysiologySettings &settings,
                                     double period, const Anatomy *anatomy,
                                     const Microstructure *microstructure, const Cache &cache,
                                     const TissueZones &zones)
    : parts_(std::make_unique<Parts>(Parts{ranks})) {
  ConductionPlan plan;
  ranks.on_root([&] {
    plan = make_plan(settings, period, *anatomy, *microstructure, zones);
    for (DomainPlan &domain : plan.domains)
      complete(settings, period, cache, domain, parts_->notes, plan.warnings);
    if (settings.ecg)
      parts_->notes.push_back(electrodes_note(plan.electrodes));
  });
  ranks.broadcast(plan.electrodes);
  parts_->warnings = plan.warnings;
  ranks.broadcast(parts_->warnings);
  ranks.broadcast(parts_->notes);
  plan.domains.resize(static_cast<std::size_t>(ranks.max(static_cast<double>(plan.domains.size()))));

  for (const DomainPlan &domain : plan.domains) {
    std::optional<MeshSplit> split;
    ranks.on_root([&] { split.emplace(anatomy->mesh, domain.cells, ranks.size(), domain.kind_of_point); });
    const auto share_of = [&](int rank) {
      return setup_of(split->piece(rank), domain, *microstructure, settings.ecg);
    };
    // The root's own share is not sent, which would hold it three times.
    auto setup =
        ranks.scatter<DomainSetup>([&](int rank) { return rank > 0 ? share_of(rank) : DomainSetup(); });
    if (ranks.is_root())
      setup = share_of(0);
    split.reset();
    if (settings.ecg)
      parts_->lead_fields.emplace_back(setup.piece, setup.conduction.frames,
                                       std::exchange(setup.source_ratios, {}), plan.electrodes);
    parts_->solvers.push_back(std::make_unique<Monodomain>(ranks, std::move(setup), settings, period));
    parts_->domains.push_back(parts_->solvers.back().get());
  }
  for (const auto &probe : settings.probes)
    parts_->probe_names.push_back(probe.first);
}

Electrophysiology::~Electrophysiology() = default;

void Electrophysiology::advance(int n_steps) {
  // One domain after the other, so that its data stay in the cache.
  for (const auto &solver : parts_->solvers)
    solver->advance(n_steps, parts_->warnings);
}

double Electrophysiology::time() const {
  return parts_->solvers.front()->time();
}

const std::vector<ConductionDomain *> &Electrophysiology::domains() const {
  return parts_->domains;
}

std::vector<Electrophysiology::Probe> Electrophysiology::probes() const {
  std::vector<double> sums(2 * parts_->probe_names.size());
  for (const auto &solver : parts_->solvers)
    for (const auto &[probe, point, weight] : solver->probe_terms()) {
      sums[2 * probe] += weight * solver->potential()[point];
      sums[2 * probe + 1] += weight * solver->activation_time()[point];
    }
  parts_->ranks.sum(sums);
  std::vector<Probe> probes;
  for (std::size_t i = 0; i < parts_->probe_names.size(); ++i)
    probes.push_back({parts_->probe_names[i], sums[2 * i], sums[2 * i + 1]});
  return probes;
}

ecg::Leads Electrophysiology::leads() const {
  ecg::Voltages voltages{};
  for (std::size_t d = 0; d < parts_->lead_fields.size(); ++d)
    parts_->lead_fields[d].add_to(voltages, parts_->domains[d]->potential());
  parts_->ranks.sum(voltages);
  return ecg::leads_of(voltages);
}

const std::vector<std::string> &Electrophysiology::notes() const {
  return parts_->notes;
}

std::vector<std::string> Electrophysiology::take_warnings() {
  return std::exchange(parts_->warnings, {});
}

ElectrophysiologyState Electrophysiology::state() const {
  ElectrophysiologyState state{time()};
  for (const auto &solver : parts_->solvers)
    state.domains.push_back(solver->state());
  return state;
}

void Electrophysiology::restore(const ElectrophysiologyState &state) {
  const Communicator &ranks = parts_->ranks;
  ranks.on_root([&] {
    if (!std::ranges::equal(state.domains, parts_->domains, {}, &DomainState::name, &ConductionDomain::name))
      throw input_error(
          "The saved electrical state belongs to a mesh with other myocardium. Start a new run, "
          "or undo that change.");
  });
  double time = state.time;
  ranks.broadcast(time);
  const DomainState none;
  for (std::size_t d = 0; d < parts_->solvers.size(); ++d)
    parts_->solvers[d]->restore(ranks.is_root() ? state.domains[d] : none, time);
}

} // namespace heart_em
