#include "heart/zone_settings.h"

#include "heart/case.h"
#include "heart/long_axis.h"

#include <algorithm>

namespace heart_em {
namespace {

template <typename... Changes>
void declare_laws(Section &section, std::variant<std::monostate, Changes...> &law) {
  (section.add_alternative<Changes>(Changes::Law::name, law, Changes::Law::description), ...);
}

/// Calls `use` with the changes of a law, if there are any.
template <typename... Changes>
void with_law(const std::variant<std::monostate, Changes...> &law, const auto &use) {
  ((std::holds_alternative<Changes>(law) ? use(std::get<Changes>(law)) : void()), ...);
}

} // namespace

void SphereSettings::declare(Section &section) {
  section.add("landmark", landmark, "The centre, as a landmark of the anatomy such as lv_apex.");
  section.add("centre", centre, "m", any_value, "The centre, as a position.");
  section.add("radius", radius, "m", positive, "Of the sphere. It must be given.");
  section.add_check([this] {
    if (landmark.empty() != centre.has_value())
      throw setting_error("landmark", "or `centre` places a sphere; give exactly one of them.");
    if (!radius)
      throw setting_error("radius", "is missing. Give it, as in \"10 mm\".");
  });
}

void ShareRange::declare(Section &section) {
  section.add("from", from, "", {0, 1}, "The lower end.");
  section.add("to", to, "", {0, 1}, "The upper end.");
  section.add_check([this] {
    if (to <= from)
      throw setting_error("to", "must exceed `from`.");
  });
}

void Sector::declare(Section &section) {
  section.add("from", from, "deg", {0, 360}, "The start.");
  section.add("to", to, "deg", {0, 360}, "The end. Below the start, the sector passes through 0 deg.");
  section.add_check([this] {
    if (to == from)
      throw setting_error("to", "must differ from `from`.");
  });
}

void Selection::declare(Section &section) {
  section.add("parts", parts,
              "Parts of the anatomy, such as LV, RA or aorta. Without this and `labels`: all myocardium.");
  section.add("labels", labels, "", any_value, "Labels of the mesh's cells.");
  section.add("segments", segments, "", {1, LongAxis::n_segments}, "AHA segments of the left ventricle.");
  section.add_section("sphere", sphere, "A sphere.");
  section.add_section("box", box, "A box along the axes.");
  section.add_section("transmural", transmural,
                      "From 0 at the endocardium to 1 at the epicardium and in mid-septum.");
  section.add_section("apicobasal", apicobasal, "In the ventricles, from 0 at the apex to 1 at the base.");
  section.add_section("rotational", rotational,
                      "In the ventricles, round the left one's long axis: 0 deg is mid-septum, 90 deg "
                      "anterior, 180 deg lateral and 270 deg inferior.");
  section.add_check([this] {
    const std::vector<std::string> names(region_names.begin(), region_names.end());
    for (const std::string &part : parts)
      if (std::ranges::count(names, part) == 0)
        throw setting_error("parts", "holds \"" + part + "\", which is no part. " + suggestion(part, names));
  });
}

void NumberChanges::declare_like(const Section &model, Section &section) {
  for (const Section::Entry &entry : model.entries())
    if (std::holds_alternative<double *>(entry.target) ||
        std::holds_alternative<std::optional<double> *>(entry.target))
      section.add(entry.key, values_[entry.key], entry.unit, entry.range, entry.description);
}

void NumberChanges::apply_to(const Section &target) const {
  for (const Section::Entry &entry : target.entries()) {
    const auto change = values_.find(entry.key);
    if (change == values_.end() || !change->second)
      continue;
    if (double *const *number = std::get_if<double *>(&entry.target))
      **number = *change->second;
    else
      *std::get<std::optional<double> *>(entry.target) = change->second;
  }
}

void ActivationChanges::declare(Section &section) {
  RegionActivation model;
  declare_like(declarations(model), section);
}

void MaterialChanges::declare(Section &section) {
  declare_laws(section, law);
  Material model;
  numbers.declare_like(declarations(model), section);
}

std::string MaterialChanges::law_name() const {
  std::string name;
  with_law(law, [&]<typename Law>(const LawChanges<Law> &) { name = Law::name; });
  return name;
}

void MaterialChanges::apply_to(Material &material) const {
  with_law(law, [&]<typename Law>(const LawChanges<Law> &changes) {
    if (!std::holds_alternative<Law>(material.law))
      material.law = Law();
    changes.apply_to(declarations(std::get<Law>(material.law)));
  });
  numbers.apply_to(declarations(material));
}

void ZoneSettings::declare(Section &section) {
  section.add_section("where", where,
                      "The region holds the cells whose centres meet all that is given here.");
  section.add("priority", priority, "", any_value,
              "Where regions overlap and give the same setting, the higher one counts.");
  tissue.declare(section);
  section.add_section("activation", activation, "Changes to the force model.");
  section.add_section("material", material, "Changes to the passive material.");
}

} // namespace heart_em
