#include "base/error.h"
#include "proposal/survey.h"

#include <fmt/format.h>
#include <utility>

namespace heart_em {
namespace {

using enum Region;

struct ValveSides {
  Region valve, ventricle, other;
};
constexpr ValveSides valve_sides[] = {{mitral_valve, LV, LA},
                                      {aortic_valve, LV, aorta},
                                      {tricuspid_valve, RV, RA},
                                      {pulmonary_valve, RV, pulmonary_trunk}};

/// Decides on the labels in turn, from the surest to the least sure. No step overrules an earlier one.
class RegionGuesser {
public:
  explicit RegionGuesser(const Survey &survey) : survey_(survey) {
    for (const Cavity &cavity : survey.cavities)
      if (cavity.region)
        cavities_[*cavity.region] = &cavity;
    take_chief_walls();
    take_plates();
    for (const auto &[region, cavity] : cavities_)
      take_plugs(region, *cavity);
    take_other_linings();
    take_dry_labels();
  }

  std::map<int, RegionGuess> guesses;

private:
  bool has(Region region) const {
    return std::ranges::any_of(guesses, [&](const auto &item) { return item.second.region == region; });
  }

  /// The cavities that a label lines, with the largest area first.
  std::vector<std::pair<double, Region>> wetted_by(int label) const {
    std::vector<std::pair<double, Region>> areas;
    for (const auto &[region, cavity] : cavities_)
      if (cavity->lining.contains(label))
        areas.emplace_back(surface_area(survey_.mesh, cavity->lining.at(label)), region);
    std::ranges::sort(areas, std::greater());
    return areas;
  }

  void take_chief_walls() {
    for (const auto &[region, cavity] : cavities_) {
      RegionGuess &guess =
          guesses.try_emplace(cavity->chief_label, RegionGuess{region, "lines " + cavity->reason})
              .first->second;
      if (guess.region == LV && region == RV)
        guess.reason = "lines both ventricles, and is split between them in the run";
      else if (guess.region != region && is_myocardium(region))
        throw input_error(
            fmt::format("the label {} is the wall of both the cavity at {} and that at {}. Only the "
                        "ventricles may share a label: give each atrium its own.",
                        cavity->chief_label, in_mm(surface_centre(survey_.mesh, cavity->faces)),
                        in_mm(surface_centre(survey_.mesh, cavities_.at(guess.region)->faces))));
    }
  }

  void take_plates() {
    for (const auto &[label, part] : survey_.parts) {
      const auto areas = wetted_by(label);
      if (areas.size() < 2 || areas[1].first < 0.3 * areas[0].first)
        continue;
      const auto parts = [&](Region a, Region b) {
        return std::minmax(a, b) == std::minmax(areas[0].second, areas[1].second);
      };
      if (parts(LV, RV))
        guesses.try_emplace(label, RegionGuess{LV, "is the septum"});
      for (const auto &[valve, ventricle, other] : valve_sides)
        if (parts(ventricle, other))
          guesses.try_emplace(label, RegionGuess{valve, fmt::format("is a plate between {} and {}",
                                                                    name(ventricle), name(other))});
    }
  }

  /// Plugs are the valves that a cavity still lacks, the widest first, and beyond those the caps of vessels.
  void take_plugs(Region region, const Cavity &cavity) {
    std::vector<std::pair<double, int>> plugs;
    for (const auto &[label, discs] : cavity.plugs)
      if (!guesses.contains(label) && (is_ventricle(region) || !is_ventricle(wetted_by(label)[0].second)))
        plugs.emplace_back(std::ranges::max(discs), label);
    if (is_ventricle(region) && plugs.size() > 2) // Segments of the wall are discs too, but thicker.
      std::erase_if(plugs, [&](const auto &plug) {
        return survey_.parts.at(plug.second).volume > 0.5 * cavity.thickness * plug.first;
      });
    std::ranges::sort(plugs, std::greater());

    auto next = plugs.begin();
    for (const auto &[valve, ventricle, other] : valve_sides)
      if ((region == ventricle || (region == other && is_atrium(other))) && cavity.openings.empty() &&
          !has(valve) && next != plugs.end())
        guesses.try_emplace((next++)->second, RegionGuess{valve, fmt::format("closes the {}", name(region))});
    if (is_ventricle(region) || cavity.openings.size() > 1)
      return;
    for (; next != plugs.end(); ++next)
      if (!is_atrium(region) || next->first < 0.1 * cavity.area)
        guesses.try_emplace(next->second, RegionGuess{vein_caps, "closes the ends of vessels"});
  }

  void take_other_linings() {
    for (const auto &[label, part] : survey_.parts)
      if (const auto areas = wetted_by(label); !areas.empty() && areas[0].first > 0.05 * part.area())
        guesses.try_emplace(label, RegionGuess{areas[0].second, "lines a part of its cavity"});
  }

  /// What lies on valves or caps is a stump of a vessel, and anything else is part of what it touches most.
  std::optional<RegionGuess> guess_by_contact(const Part &part) const {
    std::map<Region, double> areas;
    double all = 0, on_lids = 0;
    for (const auto &[neighbour, area] : part.contact)
      if (const auto known = guesses.find(neighbour); known != guesses.end()) {
        areas[known->second.region] += area;
        all += area;
        on_lids += known->second.region > pulmonary_trunk ? area : 0;
      }
    if (areas.empty())
      return {};
    if (on_lids > 0.2 * all)
      return RegionGuess{vessel_stubs, "stands on valves or caps, and lines no cavity"};
    return RegionGuess{std::ranges::max_element(areas, {}, [](const auto &a) { return a.second; })->first,
                       "lies in or on its wall"};
  }

  void take_dry_labels() {
    for (std::size_t before = 0; std::exchange(before, guesses.size()) < guesses.size();)
      for (const auto &[label, part] : survey_.parts)
        if (const auto guess = guess_by_contact(part))
          guesses.try_emplace(label, *guess);
  }

  const Survey &survey_;
  std::map<Region, const Cavity *> cavities_;
};

} // namespace

std::map<int, RegionGuess> guess_regions(const Survey &survey) {
  return RegionGuesser(survey).guesses;
}

} // namespace heart_em
