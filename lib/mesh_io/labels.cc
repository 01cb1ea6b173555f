#include "mesh_io/steps.h"

#include <fmt/format.h>
#include <unordered_set>

namespace heart_em {
namespace {

using Names = std::vector<std::string>;

constexpr std::array customary_arrays{"label",         "labels",     "gmsh:physical", "CellEntityIds",
                                      "elemTag",       "Material",   "MaterialIDs",   "ModelFaceID",
                                      "ModelRegionID", "RegionId",   "medit:ref",     "DOMAIN_ID",
                                      "_volume-id",    "_surface-id"};

/// NaN stands for no label, and so does the largest unsigned integer in files of FEniCS.
bool is_unset(double value) {
  return std::isnan(value) || value > 1.8e19;
}

bool is_label(double value) {
  return is_unset(value) || (value == std::round(value) && std::abs(value) <= 2e9);
}

Names whole_number_arrays(const Items &items) {
  Names names;
  for (const auto &[name, field] : items.fields)
    if (field.n_components == 1 && std::ranges::all_of(field.values, is_label))
      names.push_back(name);
  return names;
}

std::vector<int> labels_in(const Items &items, const std::string &name) {
  std::vector<int> labels;
  for (const double value : items.fields.at(name).values)
    labels.push_back(is_unset(value) ? 0 : static_cast<int>(value));
  return labels;
}

std::size_t n_distinct(const std::vector<int> &labels) {
  return std::unordered_set<int>(labels.begin(), labels.end()).size();
}

/// The arrays that might be labels: not empty, nor the numbers that a program gave to its elements.
Names candidates(const Items &items) {
  Names names = whole_number_arrays(items);
  std::erase_if(names, [&](const std::string &name) {
    const std::vector<int> labels = labels_in(items, name);
    return name.starts_with("vtk") || lower_case(name).find("global") != std::string::npos ||
           std::ranges::count(labels, 0) == items.size() ||
           (labels.size() > 100 && n_distinct(labels) == labels.size());
  });
  return names;
}

std::string customary(const Names &names) {
  const auto *found = std::ranges::find_first_of(customary_arrays, names);
  return found == customary_arrays.end() ? "" : *found;
}

/// Of arrays that are equal, or that tell no item from another while some do, one is as good as any.
Names telling(const Items &items, const Names &names) {
  Names kept;
  std::vector<std::vector<int>> seen;
  for (const std::string &name : names)
    if (auto labels = labels_in(items, name);
        n_distinct(labels) > 1 && std::ranges::count(seen, labels) == 0) {
      kept.push_back(name);
      seen.push_back(std::move(labels));
    }
  return kept.empty() && !names.empty() ? Names{names[0]} : kept;
}

std::string guess(const RawMesh &raw, const Items &items, std::string_view key) {
  const Names names = candidates(items);
  if (std::string name = customary(names); !name.empty())
    return name;
  const Names choices = telling(items, names);
  if (choices.size() > 1)
    throw raw.error(fmt::format("the labels could be in any of the cell arrays {}. Name one as mesh.{}.",
                                fmt::join(choices, ", "), key));
  return choices.empty() ? "" : choices[0];
}

void check_named(const RawMesh &raw, const std::string &name, const Names &names) {
  if (!name.empty() && std::ranges::count(names, name) == 0)
    throw raw.error(fmt::format("has no cell array \"{}\" of whole numbers. {}", name,
                                names.empty() ? "It has none at all." : suggestion(name, names)));
}

void take(Items &items, const std::string &name) {
  if (name.empty() || !items.fields.contains(name))
    return;
  items.labels = labels_in(items, name);
  items.fields.erase(name);
}

} // namespace

void choose_labels(RawMesh &raw, const std::string &cell_array, const std::string &face_array) {
  if (!raw.has_label_arrays && !raw.cells.fields.contains(cell_array)) {
    if (const std::string &name = cell_array.empty() ? face_array : cell_array; !name.empty())
      throw raw.error(fmt::format("has no array \"{}\", and keeps its labels in none. Leave it out.", name));
    return;
  }
  const bool is_surface = raw.cells.size() == 0;
  check_named(raw, cell_array, whole_number_arrays(is_surface ? raw.faces : raw.cells));
  check_named(raw, face_array, whole_number_arrays(raw.faces));

  const std::string of_cells = cell_array.empty() ? guess(raw, raw.cells, "label_array") : cell_array;
  std::string of_faces = face_array;
  if (of_faces.empty() && !of_cells.empty() &&
      (is_surface || std::ranges::count(candidates(raw.faces), of_cells) > 0))
    of_faces = of_cells;
  if (of_faces.empty())
    of_faces = guess(raw, raw.faces, "face_label_array");
  take(raw.cells, of_cells);
  take(raw.faces, of_faces);
  if (of_cells != cell_array)
    raw.note(fmt::format("took the labels from the cell array \"{}\".", of_cells));
  if (of_faces != face_array && of_faces != of_cells)
    raw.note(fmt::format("took the labels of the faces from the cell array \"{}\".", of_faces));
}

bool has_customary_labels(const Items &items) {
  return !customary(candidates(items)).empty();
}

void take_customary_face_labels(RawMesh &raw) {
  take(raw.faces, customary(candidates(raw.faces)));
}

std::map<int, std::string> names_in_use(std::map<int, std::string> names, const std::vector<int> &labels) {
  if (names.empty())
    return names;
  const std::unordered_set<int> used(labels.begin(), labels.end());
  std::erase_if(names,
                [&](const auto &entry) { return entry.second.empty() || !used.contains(entry.first); });
  return names;
}

} // namespace heart_em
