#include "heart/zone_effects.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

/// Runs the rules between the settings of a struct, as reading a file would.
template <typename Settings>
void check(const std::string &key, Settings &settings) {
  const Section section = declarations(settings);
  try {
    for (const auto &rule : section.checks())
      rule();
  } catch (const Error &error) {
    throw setting_error(key + "." + error.key(), error.what());
  }
}

void apply(const MaterialChanges &changes, Material &material) {
  changes.apply_to(material);
}

void apply(const ActivationChanges &changes, RegionActivation &activation) {
  changes.apply_to(declarations(activation));
}

/// Appends a changed copy of a kind wherever zones with such `changes` lie on it, and gives it those cells.
/// A cell of kind -1 cannot change. Returns which zones had an effect.
template <typename Kind, typename Changes>
std::vector<bool> add_kinds(const Case &settings, const ZoneMap &map,
                            std::optional<Changes> ZoneSettings::*changes, const std::string &section,
                            std::vector<Kind> &kinds, std::vector<int> &kind_of_cell) {
  const auto zone = [&](int z) { return std::next(settings.regions.begin(), z); };
  std::vector<std::vector<int>> acting = map.overlays;
  for (std::vector<int> &zones : acting)
    std::erase_if(zones, [&](int z) { return !(zone(z)->second.*changes); });

  std::vector<bool> has_effect(settings.regions.size());
  std::map<std::pair<int, std::vector<int>>, int> numbers;
  for (Index c = 0; c < std::ssize(kind_of_cell); ++c) {
    const std::vector<int> &zones = acting[map.overlay_at(c)];
    if (zones.empty() || kind_of_cell[c] < 0)
      continue;
    const auto [entry, is_new] = numbers.try_emplace({kind_of_cell[c], zones}, kinds.size());
    if (is_new) {
      Kind kind = kinds[kind_of_cell[c]];
      for (const int z : zones) {
        apply(*(zone(z)->second.*changes), kind);
        has_effect[z] = true;
      }
      check(fmt::format("regions.{}.{}", zone(zones.back())->first, section), kind);
      kinds.push_back(kind);
    }
    kind_of_cell[c] = entry->second;
  }
  return has_effect;
}

} // namespace

TissueZones tissue_zones(const Case &settings, ZoneMap fine) {
  TissueZones zones{.map = std::move(fine)};
  for (const auto &[name, zone] : settings.regions)
    zones.zones.push_back({"regions." + name, zone.tissue});
  return zones;
}

MechanicsSettings zoned_mechanics(const Case &settings, const Anatomy &coarse, const ZoneMap &map) {
  MechanicsSettings mechanics = static_cast<const MechanicsSettings &>(*settings.mechanics);
  Materials &materials = mechanics.materials;
  for (const Region region : coarse.regions)
    materials.group_of_cell.push_back(Materials::group_of(region));
  add_kinds(settings, map, &ZoneSettings::material, "material", materials.of_group, materials.group_of_cell);
  return mechanics;
}

ActivationMap zoned_activation(const Case &settings, const Anatomy &coarse, const ZoneMap &map) {
  ActivationMap activation{{settings.activation->regions.begin(), settings.activation->regions.end()}};
  for (const Region region : coarse.regions)
    activation.kind_of_cell.push_back(is_myocardium(region) ? static_cast<int>(region) : -1);
  const std::vector<bool> has_effect = add_kinds(settings, map, &ZoneSettings::activation, "activation",
                                                 activation.kinds, activation.kind_of_cell);
  for (std::size_t z = 0; const auto &[name, zone] : settings.regions)
    if (!has_effect[z++] && zone.activation)
      throw setting_error("regions." + name + ".activation",
                          "has no effect, as the region holds no myocardium. Remove it.");
  return activation;
}

} // namespace heart_em
