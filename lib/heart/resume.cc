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
      R"(circulation\.(?!.*\.initial_).*|mechanics\.(solver|pressures|tension)\..*|)"
      R"(electrophysiology\.(stimuli.*|sinus_rhythm|blocked_sites|tolerance|)"
      R"(.*\.((constants|gradients)\..*|velocity|conductivity)))");
  return std::regex_match(key, free);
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
  std::map<std::string, std::string> values = flat_values(settings);
  for (const auto &[section, is_present] :
       {std::pair{"electrophysiology", settings.electrophysiology.has_value()},
        {"activation", settings.activation.has_value()},
        {"mechanics", settings.mechanics.has_value()},
        {"circulation", settings.circulation.has_value()}})
    values[section] = is_present ? "present" : "absent";
  for (const auto &[name, zone] : settings.regions)
    if (zone.material)
      values["regions." + name + ".material"] =
          zone.material->law_name().empty() ? "present" : zone.material->law_name();
  return values;
}

} // namespace

void describe_case(const Case &settings, const std::string &geometry_digest, Snapshot &snapshot) {
  snapshot.texts["geometry"] = geometry_digest;
  for (const auto &[key, value] : values_and_sections(settings))
    snapshot.texts[settings_prefix + key] = value;
}

std::vector<std::string> changes_since(const Snapshot &snapshot, const Case &settings,
                                       const std::string &geometry_digest) {
  std::map<std::string, std::pair<std::string, std::string>> versions;
  for (const auto &[name, value] : snapshot.texts)
    if (name.starts_with(settings_prefix))
      versions[name.substr(settings_prefix.size())] = {value, "not set"};
  for (const auto &[key, value] : values_and_sections(settings))
    versions.try_emplace(key, "not set", "").first->second.second = value;

  std::vector<std::string> changes;
  for (const auto &[key, values] : versions) {
    if (values.first == values.second)
      continue;
    if (!may_change(key) &&
        !may_change_in_region(key, [&](const auto &other) { return versions.contains(other); }))
      throw setting_error(
          key, fmt::format("is {}, but was {} in the checkpoint, and cannot change on resuming. Set it "
                           "back, or start a new run.",
                           values.second, values.first));
    changes.push_back(fmt::format("{} changes from {} to {}.", key, values.first, values.second));
  }
  if (snapshot.text_of("geometry") != geometry_digest)
    throw setting_error(
        "mesh", fmt::format("is not that of the checkpoint ({}, against {}). Resume with the same mesh, or "
                            "start a new run.",
                            geometry_digest, snapshot.text_of("geometry")));
  return changes;
}

} // namespace heart_em
