#include "heart/biomarkers.h"

#include "models/circulation/settings.h"

#include <algorithm>
#include <cmath>
#include <fmt/format.h>
#include <numeric>
#include <optional>

namespace heart_em {
namespace {

using Column = std::vector<double>;
using Group = std::map<std::string, double>;
using std::ranges::max;
using std::ranges::min;

/// Over a period, whose two ends are one instant.
double mean(const Column &values) {
  return std::accumulate(values.begin() + 1, values.end(), 0.0) / static_cast<double>(values.size() - 1);
}

void add_pressures(const Column &p, Group &group) {
  group.insert({{"p_max_mmHg", max(p)}, {"p_min_mmHg", min(p)}, {"p_mean_mmHg", mean(p)}});
}

/// The work of a chamber on its blood between two rows, with the straight way back [mmHg mL].
double loop_area(const Column &V, const Column &p, std::size_t from, std::size_t to) {
  double area = (p[from] + p[to]) / 2 * (V[to] - V[from]);
  for (std::size_t i = from; i < to; ++i)
    area -= (p[i] + p[i + 1]) / 2 * (V[i + 1] - V[i]);
  return area;
}

Group chamber_markers(const Column &t, const Column &V, const Column &p) {
  Group group{{"V_max_mL", max(V)},
              {"V_min_mL", min(V)},
              {"stroke_volume_mL", max(V) - min(V)},
              {"EF_percent", 100 * (1 - min(V) / max(V))},
              {"stroke_work_mmHg_mL", loop_area(V, p, 0, V.size() - 1)},
              {"V_change_percent", 100 * (V.back() - V.front()) / max(V)}};
  add_pressures(p, group);
  Column slopes(p.size() - 1);
  for (std::size_t i = 0; i < slopes.size(); ++i)
    slopes[i] = (p[i + 1] - p[i]) / (t[i + 1] - t[i]);
  group.insert({{"dpdt_max_mmHg_per_s", max(slopes)}, {"dpdt_min_mmHg_per_s", min(slopes)}});
  return group;
}

/// The last row before a valve next opens or closes. A beat that ends with the valve as it began is taken to
/// repeat itself, so the row may lie past the end.
std::optional<std::size_t> next_switch(const Column &flow, std::size_t from) {
  const std::size_t n = flow.size() - 1;
  const auto is_open = [&](std::size_t row) { return flow[row > n ? row - n : row] > 0; };
  const std::size_t last = is_open(1) == is_open(n) ? n + from - 1 : n;
  for (std::size_t row = from; row < last; ++row)
    if (is_open(row + 1) != is_open(from))
      return row;
  return std::nullopt;
}

/// The rows of a ventricle's four valve events.
struct Events {
  std::size_t inflow_closes, outflow_opens;
  std::optional<std::size_t> outflow_closes, inflow_opens;
};

std::optional<Events> events_of(const Column &inflow, const Column &outflow) {
  const auto peak = static_cast<std::size_t>(std::ranges::max_element(outflow) - outflow.begin());
  if (peak == 0 || outflow[peak] <= 0 || inflow[peak] > 0)
    return std::nullopt;
  Events events{peak, peak, next_switch(outflow, peak), next_switch(inflow, peak)};
  while (events.inflow_closes > 0 && inflow[events.inflow_closes] <= 0)
    --events.inflow_closes;
  while (events.outflow_opens > 0 && outflow[events.outflow_opens] > 0)
    --events.outflow_opens;
  if (outflow[events.outflow_opens] > 0) // This ejection began in the beat before.
    return std::nullopt;
  return events;
}

/// One side of the heart. A beat starts with the atrial contraction, so the A wave comes before systole.
std::optional<Events> add_side(const BeatTraces &beat, int atrium, Biomarkers &markers) {
  using namespace circulation;
  const Column &t = beat.at("t_s");
  const Column &inflow = beat.at(fmt::format("Q_{}_mL_per_s", valve_names[atrium]));
  const Column &outflow = beat.at(fmt::format("Q_{}_mL_per_s", valve_names[atrium + 1]));
  Group &group = markers[chamber_names[atrium + 1]];
  group.insert({{"output_L_per_min", mean(outflow) * 60 / 1000}, {"peak_outflow_mL_per_s", max(outflow)}});
  const auto events = events_of(inflow, outflow);
  if (!events)
    return std::nullopt;
  const auto ms = [&](std::size_t from, std::size_t to) {
    const auto time = [&](std::size_t row) {
      return row < t.size() ? t[row] : t.back() + t[row + 1 - t.size()] - t[0];
    };
    return 1000 * (time(to) - time(from));
  };
  const auto [closes, ejects, stops, opens] = *events;
  group.insert(
      {{"inflow_closes_ms", ms(0, closes)},
       {"outflow_opens_ms", ms(0, ejects)},
       {"isovolumic_contraction_ms", ms(closes, ejects)},
       {"p_end_diastolic_mmHg", beat.at(fmt::format("p_{}_mmHg", chamber_names[atrium + 1]))[closes]}});
  if (stops)
    group.insert({{"outflow_closes_ms", ms(0, *stops)}, {"ejection_ms", ms(ejects, *stops)}});
  if (stops && opens)
    group.insert({{"inflow_opens_ms", ms(0, *opens)}, {"isovolumic_relaxation_ms", ms(*stops, *opens)}});
  // Filling that begins in the next beat has no E wave of its own, and the atrium no V loop.
  if (!opens || *opens + 1 >= t.size())
    return events;
  if (const double late = max(std::span(inflow).first(closes + 1)); late > 0)
    group["E_to_A"] = max(std::span(inflow).subspan(*opens)) / late;

  // The atrial loop splits where filling brings the volume back to that before the contraction.
  const Column &V = beat.at(fmt::format("V_{}_mL", chamber_names[atrium]));
  const Column &p = beat.at(fmt::format("p_{}_mmHg", chamber_names[atrium]));
  const auto refilled =
      std::find_if(std::ranges::min_element(V), V.end(), [&](double v) { return v >= V.front(); });
  if (const auto split = static_cast<std::size_t>(refilled - V.begin()); split < V.size())
    markers[chamber_names[atrium]].insert({{"A_loop_mmHg_mL", loop_area(V, p, 0, split)},
                                           {"V_loop_mmHg_mL", loop_area(V, p, split, V.size() - 1)}});
  return events;
}

/// Motion counts from end-diastole, at row `start`.
Group motion_markers(const BeatTraces &beat, std::size_t start) {
  Group group;
  const auto after = [&](const std::string &name) { return std::span(beat.at(name)).subspan(start); };
  const auto percent = [&](const std::string &name, double value) {
    return 100 * (value / beat.at(name)[start] - 1);
  };
  const auto largest_change = [&](const std::string &name) {
    const double from = beat.at(name)[start];
    return max(after(name), {}, [&](double x) { return std::abs(x - from); }) - from;
  };
  for (const std::string name : {"descent_mitral_mm", "descent_tricuspid_mm", "descent_apex_mm", "twist_deg"})
    if (beat.contains(name))
      group[name] = largest_change(name);
  group["wall_thickening_percent"] = percent("wall_thickness_ratio", max(after("wall_thickness_ratio")));
  group["strain_radial_percent"] = percent("stretch_radial", max(after("stretch_radial")));
  for (const std::string direction : {"circumferential", "longitudinal"})
    group["strain_" + direction + "_percent"] =
        percent("stretch_" + direction, min(after("stretch_" + direction)));
  group["myocardial_volume_change_percent"] =
      100 * largest_change("V_myocardium_mL") / beat.at("V_myocardium_mL")[start];

  Column total = beat.at("V_myocardium_mL");
  for (const char *chamber : circulation::chamber_names) {
    const auto cavity = beat.find(fmt::format("V3D_{}_mL", chamber));
    if (cavity == beat.end())
      return group;
    std::ranges::transform(total, cavity->second, total.begin(), std::plus());
  }
  group["total_volume_mL"] = total[start];
  group["total_volume_fall_percent"] = 100 * (1 - min(std::span(total).subspan(start)) / total[start]);
  return group;
}

} // namespace

Biomarkers biomarkers_of(const BeatTraces &beat) {
  using namespace circulation;
  Biomarkers markers;
  if (!beat.contains("V_total_mL"))
    return markers;
  for (const char *chamber : chamber_names)
    markers[chamber] = chamber_markers(beat.at("t_s"), beat.at(fmt::format("V_{}_mL", chamber)),
                                       beat.at(fmt::format("p_{}_mmHg", chamber)));
  for (const char *vessel : vessel_names)
    add_pressures(beat.at(fmt::format("p_{}_mmHg", vessel)), markers[vessel]);
  const auto left = add_side(beat, LA, markers);
  add_side(beat, RA, markers);
  if (left && beat.contains("twist_deg"))
    markers["motion"] = motion_markers(beat, left->inflow_closes);
  return markers;
}

} // namespace heart_em
