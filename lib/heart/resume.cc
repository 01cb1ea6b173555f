#include "heart/resume.h"

#include "base/error.h"
#include "io/settings_text.h"

#include <fmt/format.h>
#include <regex>

namespace heart_em {
namespace {

const std::string settings_prefix = "settings/";

bool may_change(const std::string &key) {
  static const std::regex free(
      R"(title|time\.(beats|end|accelerate|periodic_within)|mesh\.(fine\.)?(face_)?file|(mesh\.field_files|fields|checkpoint|transfer|activation)\..*|)"
      R"(circulation\.(?!.*\.initial_).*|mechanics\.(solver|pressures\.[^.]+|tension)\..*|)"
      R"(electrophysiology\.(stimuli.*|sinus_rhythm|av_delay|blocked_sites|tolerance|)"
      R"(.*\.((constants|gradients)\..*|velocity|conductivity)))");
  return std::regex_match(key, free);
}

bool alters_results(const std::string &key) {
  static const std::regex harmless(R"(title|time\.(beats|end)|(mesh|checkpoint)\..*)");
  return !std::regex_match(key, harmless);
}

/// An absent kind of myocardium stands for its defaults, so adding one setting to it changes that alone.
Case with_all_tissues(Case settings) {
  const auto fill = [](auto &section) {
    if (!section)
      section.emplace();
  };
  if (auto &electrophysiology = settings.electrophysiology) {
    fill(electrophysiology->atria);
    fill(electrophysiology->ventricles);
    fill(electrophysiology->tissue);
  }
  return settings;
}

/// Anything of a region may change but its material, and so where a region with a material lies. The
/// electrophysiology itself refuses another cell model.
bool may_change_in_region(const std::string &key, const std::function<bool(const std::string &)> &is_known) {
  static const std::regex parts(R"((regions\.[^.]+\.)([^.]+).*)");
  std::smatch match;
  if (!std::regex_match(key, match, parts))
    return false;
  const bool moves_material =
      (match[2] == "where" || match[2] == "priority") && is_known(match.str(1) + "material");
  return match[2] != "material" && !moves_material;
}

/// The sections that decide which solvers run, and so what the state holds.
std::map<std::string, std::string> values_and_sections(const Case &settings) {
  std::map<std::string, std::string> values = flat_values(with_all_tissues(settings));
  for (const auto &[section, is_present] :
       {std::pair{"electrophysiology", settings.electrophysiology.has_value()},
        {"activation", settings.activation.has_value()},
        {"mechanics", settings.mechanics.has_value()},
        {"circulation", settings.circulation.has_value()}})
    values[section] = is_present ? "present" : "absent";
  if (settings.mechanics)
    for (const auto &pressure : settings.mechanics->pressures)
      values["mechanics.pressures." + pressure.first] = "present";
  for (const auto &[name, zone] : settings.regions)
    if (zone.material)
      values["regions." + name + ".material"] =
          zone.material->law_name().empty() ? "present" : zone.material->law_name();
  return values;
}

} // namespace

void describe_case(const Case &settings, const GeometryDigest &geometry, Snapshot &snapshot) {
  geometry.save(snapshot);
  for (const auto &[key, value] : values_and_sections(settings))
    snapshot.texts[settings_prefix + key] = value;
}

Changes changes_since(const Snapshot &snapshot, const Case &settings, const GeometryDigest &geometry) {
  std::map<std::string, std::pair<std::string, std::string>> versions;
  for (const auto &[name, value] : snapshot.texts)
    if (name.starts_with(settings_prefix))
      versions[name.substr(settings_prefix.size())] = {value, "not set"};
  for (const auto &[key, value] : values_and_sections(settings))
    versions.try_emplace(key, "not set", "").first->second.second = value;

  Changes changes;
  for (const auto &[key, values] : versions) {
    if (values.first == values.second)
      continue;
    if (!may_change(key) &&
        !may_change_in_region(key, [&](const auto &other) { return versions.contains(other); }))
      throw setting_error(
          key, fmt::format("is {}, but was {} in the checkpoint, and cannot change on resuming. Set it "
                           "back, or start a new run.",
                           values.second, values.first));
    changes.alter_results = changes.alter_results || alters_results(key);
    changes.lines.push_back(fmt::format("{} changes from {} to {}.", key, values.first, values.second));
  }
  if (const std::string difference = geometry.difference_from(snapshot); !difference.empty())
    throw setting_error(
        "mesh",
        fmt::format("is not that of the checkpoint: {}. Resume with the same mesh, or start a new run.",
                    difference));
  return changes;
}

} // namespace heart_em
