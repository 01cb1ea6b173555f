// The names here are the checkpoint format: see docs/checkpoints.md before changing one.
#include "heart/heart.h"

#include <fmt/format.h>
#include <sstream>

namespace heart_em {
namespace {

std::string prefix_of(const std::string &domain) {
  return fmt::format("electrophysiology/{}/", domain);
}

void store(ElectrophysiologyState state, Snapshot &snapshot) {
  snapshot.numbers["electrophysiology/time"] = {state.time};
  for (DomainState &domain : state.domains) {
    const std::string prefix = prefix_of(domain.name);
    snapshot.texts[prefix + "cell_models"] = fmt::format("{}", fmt::join(domain.cell_models, " "));
    snapshot.numbers[prefix + "points"].assign(domain.points.begin(), domain.points.end());
    snapshot.numbers[prefix + "values"] = std::move(domain.values);
    snapshot.numbers[prefix + "pace"] = {domain.quiet_since, double(domain.stride)};
    std::vector<double> &spans = snapshot.numbers[prefix + "activation_spans"];
    for (const ActivationSpan &span : domain.spans)
      spans.insert(spans.end(), {span.first, span.last, span.activated_fraction});
  }
}

ElectrophysiologyState recall(const Snapshot &snapshot, const Electrophysiology &tissue) {
  ElectrophysiologyState state{snapshot.numbers_of("electrophysiology/time").at(0)};
  for (const ConductionDomain *domain : tissue.domains()) {
    const std::string prefix = prefix_of(domain->name());
    DomainState &recalled = state.domains.emplace_back(DomainState{domain->name()});
    std::istringstream models(snapshot.text_of(prefix + "cell_models"));
    for (std::string model; models >> model;)
      recalled.cell_models.push_back(model);
    recalled.points.assign(snapshot.numbers_of(prefix + "points").begin(),
                           snapshot.numbers_of(prefix + "points").end());
    recalled.values = snapshot.numbers_of(prefix + "values");
    recalled.quiet_since = state.time;
    if (const auto pace = snapshot.numbers.find(prefix + "pace"); pace != snapshot.numbers.end()) {
      recalled.quiet_since = pace->second.at(0);
      recalled.stride = static_cast<int>(pace->second.at(1));
    }
    const std::vector<double> &spans = snapshot.numbers_of(prefix + "activation_spans");
    for (std::size_t i = 0; i + 2 < spans.size(); i += 3)
      recalled.spans.push_back({spans[i], spans[i + 1], spans[i + 2]});
  }
  return state;
}

} // namespace

void Heart::archive(StateArchive &archive) {
  archive.number("step", step_);
  archive.number("tally/halved_steps", tally_.halved_steps);
  archive.number("tally/rotation_fallbacks", tally_.rotation_fallbacks);
  archive.number("tally/least_fine_J", tally_.least_fine_J);
  if (tissue_)
    archive_tissue(archive);
  if (mechanics_)
    mechanics_->archive(archive);
  if (contraction_)
    contraction_->archive(archive);
  if (circulation_)
    archive_circulation(archive);
}

void Heart::archive_tissue(StateArchive &archive) {
  ElectrophysiologyState state;
  if (archive.is_loading()) {
    ranks_.on_root([&] { state = recall(archive.snapshot(), *tissue_); });
    tissue_->restore(state);
  } else {
    store(tissue_->state(), archive.snapshot());
  }
}

void Heart::archive_circulation(StateArchive &archive) {
  CirculationState state = circulation_->state();
  archive.number("circulation/time", state.time);
  archive.common("circulation/volumes", state.volume);
  archive.common("circulation/pressures", state.pressure);
  archive.common("circulation/valve_flows", state.valve_flow);
  archive.common("circulation/vessel_pressures", state.vessel_pressure);
  archive.common("circulation/vessel_flows", state.vessel_flow);
  circulation_->set_state(state);
}

} // namespace heart_em
