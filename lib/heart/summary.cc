#include "heart/summary.h"

#include "ecg/waves.h"
#include "io/table.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <numeric>

namespace heart_em {
namespace {

constexpr int format_version = 1;

/// How far a beat is from repeating itself: the largest change of a chamber's volume over it, or the gap
/// between the outputs of the two ventricles.
double drift_percent(const Biomarkers &beat) {
  const double left = beat.at("LV").at("output_L_per_min"), right = beat.at("RV").at("output_L_per_min");
  double drift = 100 * std::abs(left - right) / std::max({std::abs(left), std::abs(right), 1e-3});
  for (const char *chamber : circulation::chamber_names)
    drift = std::max(drift, std::abs(beat.at(chamber).at("V_change_percent")));
  return drift;
}

void add_activation(const Electrophysiology &tissue, Biomarkers &beat) {
  for (const ConductionDomain *domain : tissue.domains()) {
    if (domain->activation_spans().empty())
      continue;
    const ActivationSpan &span = domain->activation_spans().back();
    auto &group = beat[domain->name()];
    group["activated_percent"] = 100 * span.activated_fraction;
    if (span.activated_fraction > 0)
      group.insert({{"first_activation_ms", span.first / units::ms},
                    {"activation_duration_ms", (span.last - span.first) / units::ms}});
  }
}

/// Atria that beat alone have no QRS complex, though their P wave would pass for one.
void add_ecg(const BeatTraces &traces, double step, Biomarkers &beat) {
  const auto has_activated = [&](const char *domain) {
    return beat.contains(domain) && beat.at(domain).contains("first_activation_ms");
  };
  if (!has_activated("ventricles") && !has_activated("tissue"))
    return;
  std::vector<ecg::Leads> samples(traces.at("t_s").size());
  for (std::size_t lead = 0; lead < ecg::lead_names.size(); ++lead)
    for (std::size_t row = 0; const double value : traces.at(ecg::column_of(ecg::lead_names[lead])))
      samples[row++][lead] = value;
  auto markers = ecg::measure_waves(samples, step);
  // A T wave that runs into the next beat would pass for a P wave there.
  if (!has_activated("atria") || !markers.contains("QT_ms"))
    for (const char *name : {"P_duration_ms", "P_axis_deg", "PR_ms"})
      markers.erase(name);
  if (!markers.empty())
    beat["ecg"] = std::move(markers);
}

} // namespace

Summary::Summary(const Heart &heart, std::vector<std::string> columns, const Geometry::Sizes &sizes)
    : heart_(heart), columns_(std::move(columns)), sizes_(sizes) {
  if (heart.marks().axis)
    segments_.emplace(heart);
}

bool Summary::add_row(const std::vector<double> &row) {
  for (std::size_t i = 0; i < row.size(); ++i)
    traces_[columns_[i]].push_back(row[i]);
  if (segments_)
    segments_->sample();
  const TimeSettings &time = heart_.settings().time;
  if (heart_.step() < time.steps_to(static_cast<double>(beats_.size() + 1) * time.period))
    return false;
  Biomarkers &beat = beats_.emplace_back(biomarkers_of(traces_));
  if (heart_.circulation())
    beat["periodicity"]["drift_percent"] = drift_percent(beat);
  if (heart_.tissue())
    add_activation(*heart_.tissue(), beat);
  if (heart_.tissue() && heart_.settings().electrophysiology->ecg)
    add_ecg(traces_, time.step, beat);
  if (segments_)
    segments_->finish_beat(beat);
  last_beat_ = traces_;
  for (auto &column : traces_)
    column.second = {column.second.back()};
  return true;
}

void Summary::archive(StateArchive &archive) {
  Snapshot &snapshot = archive.snapshot();
  const Communicator &ranks = heart_.ranks();
  ranks.on_root([&] {
    if (!archive.is_loading()) {
      snapshot.texts["summary/beats"] = nlohmann::json(beats_).dump();
      for (const auto &[name, values] : traces_)
        snapshot.numbers["summary/traces/" + name] = values;
      return;
    }
    for (const auto &beat : nlohmann::json::parse(snapshot.text_of("summary/beats")))
      for (Biomarkers &markers = beats_.emplace_back(); const auto &[group, values] : beat.items())
        for (const auto &[name, value] : values.items())
          markers[group][name] = value.is_null() ? NAN : value.get<double>();
    for (const std::string &name : columns_)
      traces_[name] = snapshot.numbers_of("summary/traces/" + name);
  });
  ranks.broadcast(beats_);
  ranks.broadcast(traces_);
  if (segments_)
    segments_->archive(archive);
}

std::string Summary::json(const std::string &status, const std::string &message, double setup_seconds,
                          double loop_seconds) const {
  const Case &settings = heart_.settings();
  nlohmann::ordered_json out{{"format_version", format_version},
                             {"program_version", version()},
                             {"title", settings.title},
                             {"status", status}};
  if (!message.empty())
    out["message"] = message;
  out["period_s"] = settings.time.period;
  out["time_s"] = heart_.time();
  out["steps"] = heart_.step();
  out["ranks"] = heart_.ranks().size();
  out["sizes"] = {{"fine_vertices", sizes_.fine_vertices},
                  {"fine_cells", sizes_.fine_cells},
                  {"coarse_vertices", sizes_.coarse_vertices},
                  {"coarse_cells", sizes_.coarse_cells}};
  out["timing"] = {{"setup_s", setup_seconds}, {"loop_s", loop_seconds}};
  for (const auto &[part, seconds] : heart_.timings().parts())
    out["timing"][part + "_s"] = seconds;
  const std::vector<double> memory = heart_.ranks().all_gather(peak_memory_mb());
  out["peak_memory_mb"] = std::accumulate(memory.begin(), memory.end(), 0.0);
  out["peak_memory_by_rank_mb"] = memory;
  if (const Mechanics *mechanics = heart_.mechanics())
    out["mechanics"] = {{"iterations", mechanics->counts().iterations},
                        {"factorisations", mechanics->counts().factorisations},
                        {"halved_steps", heart_.tally().halved_steps},
                        {"least_J", mechanics->least_J()}};
  if (settings.has_two_meshes())
    out["transfer"] = {{"least_J", heart_.tally().least_fine_J},
                       {"rotation_fallbacks", heart_.tally().rotation_fallbacks}};
  if (heart_.tissue())
    for (const auto &probe : heart_.tissue()->probes())
      out["activation_ms"][probe.name] = probe.activation_time / units::ms;
  out["beats"] = beats_;
  for (std::size_t i = 0; segments_ && i < beats_.size(); ++i)
    for (const auto &[name, values] : segments_->results_of(i))
      out["beats"][i]["segments"][name] = values;
  return out.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n";
}

std::string Summary::sizes_line() const {
  std::vector<std::string> parts;
  if (heart_.tissue())
    parts.push_back(
        fmt::format("Electrophysiology: {} vertices, {} cells.", sizes_.fine_vertices, sizes_.fine_cells));
  if (heart_.mechanics())
    parts.push_back(
        fmt::format("Mechanics: {} vertices, {} cells.", sizes_.coarse_vertices, sizes_.coarse_cells));
  return fmt::format("{}", fmt::join(parts, " "));
}

std::string Summary::beat_line() const {
  const Biomarkers &beat = beats_.back();
  std::vector<std::string> parts;
  if (beat.contains("LV"))
    parts.push_back(fmt::format(
        "LV {:.0f} to {:.0f} mL, peak {:.0f} mmHg, {:.1f} L/min, {:.1f} % from periodic",
        beat.at("LV").at("V_max_mL"), beat.at("LV").at("V_min_mL"), beat.at("LV").at("p_max_mmHg"),
        beat.at("LV").at("output_L_per_min"), beat.at("periodicity").at("drift_percent")));
  for (const auto &[name, group] : beat)
    if (group.contains("activation_duration_ms"))
      parts.push_back(fmt::format("{} activated in {:.0f} ms", name, group.at("activation_duration_ms")));
  if (beat.contains("ecg") && beat.at("ecg").contains("QT_ms"))
    parts.push_back(fmt::format("QRS {:.0f} ms, QT {:.0f} ms", beat.at("ecg").at("QRS_duration_ms"),
                                beat.at("ecg").at("QT_ms")));
  return fmt::format("Beat {} done{}{}.", beats_.size(), parts.empty() ? "" : ": ", fmt::join(parts, "; "));
}

std::string Summary::chamber_table() const {
  if (beats_.empty() || !heart_.circulation())
    return {};
  Table table({fmt::format("Beat {}", beats_.size()), "V max, mL", "V min, mL", "EF, %", "p max, mmHg",
               "p min, mmHg", "p mean, mmHg"});
  for (const char *place : {"LA", "LV", "RA", "RV", "AR_SYS", "AR_PUL"}) {
    const auto &group = beats_.back().at(place);
    std::vector<std::string> row{place};
    for (const char *name : {"V_max_mL", "V_min_mL", "EF_percent", "p_max_mmHg", "p_min_mmHg", "p_mean_mmHg"})
      row.push_back(group.contains(name) ? fmt::format("{:.1f}", group.at(name)) : "");
    table.add_row(row);
  }
  return table.text();
}

std::string Summary::cost_table(double setup_seconds, double loop_seconds) const {
  Table table({"Part", "Seconds", "Share of the loop, %"});
  table.add_row({"set-up", fmt::format("{:.1f}", setup_seconds)});
  for (auto [part, seconds] : heart_.timings().parts()) {
    std::ranges::replace(part, '_', ' ');
    table.add_row(
        {part, fmt::format("{:.1f}", seconds), fmt::format("{:.1f}", 100 * seconds / loop_seconds)});
  }
  table.add_row({"whole loop", fmt::format("{:.1f}", loop_seconds)});
  return table.text();
}

} // namespace heart_em
