#include "heart/applicability.h"

#include <fmt/format.h>
#include <set>

namespace heart_em {

bool lies_in(const std::string &key, const std::string &section) {
  return key == section || key.starts_with(section + ".");
}

Applicability::Applicability(const Case &settings, const Anatomy *anatomy) {
  add_for_sections(settings);
  if (anatomy)
    add_for_anatomy(settings, *anatomy);
}

void Applicability::idle_if(bool condition, const std::vector<std::string> &keys, const std::string &reason,
                            const std::vector<std::string> &needs) {
  if (condition)
    for (const std::string &key : keys)
      idle_.push_back({key, reason, needs});
}

void Applicability::add_for_sections(const Case &settings) {
  idle_if(!settings.electrophysiology && !settings.mechanics, {"mesh", "fibres", "fields", "regions"},
          "without electrophysiology or mechanics", {"electrophysiology", "mechanics"});
  idle_if(!settings.has_two_meshes(), {"transfer", "mesh.fine"},
          "unless both electrophysiology and mechanics run", {"electrophysiology", "mechanics"});
  idle_if(settings.electrophysiology && settings.electrophysiology->method == MonodomainMethod::plain,
          {"electrophysiology.quiet_stride"}, "on the plain method");
  idle_if(!settings.activation, {"transfer.calcium"}, "without the section activation", {"activation"});
  idle_if(!settings.fields, {"transfer.displacement"}, "without the section fields", {"fields"});
  idle_if(!settings.circulation, {"mechanics.initial_pressures", "time.accelerate", "time.periodic_within"},
          "without the section circulation", {"circulation"});
  for (const auto &zone : settings.regions) {
    const std::string key = "regions." + zone.first + ".";
    for (const char *change :
         {"cell", "constants", "factors", "velocity", "conductivity", "fast_layer", "conductivity_factor"})
      idle_if(!settings.electrophysiology, {key + change}, "without the section electrophysiology");
    const Selection &where = zone.second.where;
    const std::string keeps_all = "as an empty list, which would leave the region all its cells";
    idle_if(where.parts.empty(), {key + "where.parts"}, keeps_all);
    idle_if(where.labels.empty(), {key + "where.labels"}, keeps_all);
    idle_if(where.segments.empty(), {key + "where.segments"}, keeps_all);
    idle_if(!settings.activation, {key + "activation"}, "without the section activation");
    idle_if(!settings.mechanics, {key + "material"}, "without the section mechanics");
  }
  if (const auto &mesh = settings.mesh) {
    idle_if(mesh->shape.has_value(),
            {"mesh.unit", "mesh.labels", "mesh.label_array", "mesh.face_label_array", "mesh.face_file",
             "mesh.field_files", "mesh.fine.file"},
            "on a built-in shape", {"mesh.file"});
    idle_if(!mesh->shape, {"mesh.size"}, "on a mesh from a file", {"mesh.shape"});
    idle_if(!mesh->fine.file.empty(), {"mesh.fine.size"}, "beside mesh.fine.file");
    idle_if(mesh->fine.file.empty(), {"mesh.fine.face_file"}, "without mesh.fine.file");
    for (const auto &[name, file] : mesh->field_files)
      idle_if(name != settings.fibres.fibre_field && name != settings.fibres.sheet_field,
              {"mesh.field_files." + name}, "unless fibres.fibre_field or fibres.sheet_field names it");
  }
  idle_if(!settings.fibres.fibre_formula.empty() || !settings.fibres.fibre_field.empty(),
          {"fibres.left_ventricle", "fibres.right_ventricle", "fibres.outflow_tracts", "fibres.left_atrium",
           "fibres.right_atrium"},
          "on fibres from a formula or a field");
}

void Applicability::add_for_anatomy(const Case &settings, const Anatomy &anatomy) {
  const std::set<Region> regions(anatomy.regions.begin(), anatomy.regions.end());
  const std::string absent = "as the mesh has no such region";
  for (std::size_t group = 0; group < Materials::names.size(); ++group)
    idle_if(std::ranges::none_of(regions,
                                 [&](Region region) { return Materials::group_of(region) == int(group); }),
            {fmt::format("mechanics.materials.{}", Materials::names[group])}, absent);
  for (const auto &[region, rule] : {std::pair{Region::LA, "left_atrium"},
                                     {Region::LV, "left_ventricle"},
                                     {Region::RA, "right_atrium"},
                                     {Region::RV, "right_ventricle"}})
    idle_if(!regions.contains(region),
            {fmt::format("activation.{}", name(region)), fmt::format("fibres.{}", rule)}, absent);
  idle_if(!regions.contains(Region::tissue), {"activation.tissue"}, absent);
  idle_if(!regions.contains(Region::aortic_valve) && !regions.contains(Region::pulmonary_valve),
          {"fibres.outflow_tracts"}, absent);

  for (const char *chamber : circulation::chamber_names) {
    const bool is_3d = settings.mechanics && anatomy.surfaces.contains(chamber);
    idle_if(!is_3d, {fmt::format("mechanics.initial_pressures.{}", chamber)},
            "as the mesh has no such cavity");
    for (const char *key : {"active_elastance", "passive_elastance", "unstressed_volume", "onset",
                            "contraction_time", "relaxation_time"})
      idle_if(is_3d, {fmt::format("circulation.{}.{}", chamber, key)}, "as the mesh has this chamber");
  }
}

bool Applicability::applies(const std::string &key) const {
  return std::ranges::none_of(idle_, [&](const auto &idle) { return lies_in(key, idle.key); });
}

std::vector<std::string> Applicability::orphans(const ParameterFile &file) const {
  std::vector<std::string> keys;
  for (const Idle &idle : idle_)
    if (std::ranges::any_of(idle.needs,
                            [&](const auto &need) { return file.precedes_removal(idle.key, need); }))
      keys.push_back(idle.key);
  return keys;
}

void Applicability::refuse_idle_settings(const ParameterFile &file) const {
  for (const auto &[key, reason, needs] : idle_)
    if (file.given(key))
      throw file.locate(setting_error(key, fmt::format("has no effect {}. Remove it.", reason)));
}

} // namespace heart_em
