#include "reconstruction/meanings.h"

#include "anatomy/heart_parts.h"
#include "base/error.h"
#include "base/quantity.h"

#include <charconv>
#include <fmt/format.h>
#include <sstream>

namespace heart_em {
namespace {

using enum Region;

std::vector<LabelMeaning> blood_meanings() {
  std::vector<LabelMeaning> all;
  all.reserve(regions_with_cavities.size());
  for (const Region region : regions_with_cavities)
    all.push_back({LabelMeaning::blood, region});
  return all;
}

std::vector<LabelMeaning> all_meanings() {
  std::vector<LabelMeaning> all = blood_meanings();
  for (const Region region : regions_with_cavities)
    all.push_back({LabelMeaning::solid, region});
  for (const Region region : {mitral_valve, aortic_valve, tricuspid_valve, pulmonary_valve, vein_caps})
    all.push_back({LabelMeaning::solid, region});
  all.insert(all.end(), {{LabelMeaning::veins, LA}, {LabelMeaning::veins, RA}, {}});
  return all;
}

/// The two sides of the equals sign in an option's text.
std::array<std::string, 2> split(const std::string &text, std::string_view option, std::string_view example) {
  const std::size_t sign = text.find('=');
  if (sign == std::string::npos || sign == 0)
    throw input_error(fmt::format("{} is \"{}\"; expected something like {}.", option, text, example));
  return {text.substr(0, sign), text.substr(sign + 1)};
}

LabelMeaning meaning_named(const std::string &word, const std::vector<LabelMeaning> &choices,
                           std::string_view option) {
  std::vector<std::string> words;
  for (const LabelMeaning &meaning : choices)
    if (words.emplace_back(meaning.word()) == word)
      return meaning;
  throw input_error(fmt::format("{} has the unknown name \"{}\". {}", option, word, suggestion(word, words)));
}

} // namespace

std::string LabelMeaning::word() const {
  if (matter == nothing)
    return "drop";
  const bool is_wall = matter == solid && std::ranges::count(regions_with_cavities, region) > 0;
  return fmt::format("{}{}{}", name(region), is_wall ? "_wall" : "", matter == veins ? "_veins" : "");
}

GivenMeanings GivenMeanings::parse(std::span<const std::string> texts) {
  GivenMeanings given;
  for (const std::string &text : texts) {
    const auto [list, word] = split(text, "--label", "500=LV");
    const LabelMeaning meaning = meaning_named(word, all_meanings(), "--label");
    std::istringstream items(list);
    for (std::string item; std::getline(items >> std::ws, item, ',');) {
      int label = 0;
      const auto [end, fault] = std::from_chars(item.data(), item.data() + item.size(), label);
      if (item == "others" && meaning.matter == LabelMeaning::nothing)
        given.ignores_others = true;
      else if (fault != std::errc() || end != item.data() + item.size())
        throw input_error(
            fmt::format("--label {} has \"{}\"; expected whole numbers, as in 420,421=LA.", text, item));
      else if (const LabelMeaning first = given.of_labels.emplace(label, meaning).first->second;
               first != meaning)
        throw input_error(fmt::format("--label gives {} to both {} and {}. Give each label one meaning.",
                                      label, first.word(), meaning.word()));
    }
  }
  return given;
}

std::optional<LabelMeaning> GivenMeanings::of(int label) const {
  if (const auto entry = of_labels.find(label); entry != of_labels.end())
    return entry->second;
  return ignores_others ? std::optional(LabelMeaning{}) : std::nullopt;
}

std::map<Region, double> parse_walls(std::span<const std::string> texts) {
  std::map<Region, double> walls;
  for (const std::string &text : texts) {
    const auto [word, length] = split(text, "--wall", "RV=4mm");
    walls[meaning_named(word, blood_meanings(), "--wall").region] = quantity_setting("--wall", length, "m");
  }
  return walls;
}

} // namespace heart_em
