#include "anatomy/make_anatomy.h"

#include "anatomy/derive.h"
#include "base/error.h"
#include "base/section.h"
#include "mesh/topology.h"

#include <fmt/format.h>
#include <set>

namespace heart_em {
namespace {

const std::string labels_key = "mesh.labels";

Region region_named(const std::string &word, const std::string &key) {
  const auto *entry = std::ranges::find(region_names, word);
  if (entry == region_names.end())
    throw setting_error(key, fmt::format("is not a region. {}",
                                         suggestion(word, {region_names.begin(), region_names.end()})));
  return static_cast<Region>(entry - region_names.begin());
}

void check_present(const std::vector<int> &labels, const std::set<int> &present, const std::string &key,
                   std::string_view items) {
  for (const int label : labels)
    if (!present.contains(label))
      throw setting_error(
          key, fmt::format("has the label {}, which is not in the mesh. Its {} have {}.", label, items,
                           present.empty() ? "no labels"
                                           : fmt::format("the labels {}", fmt::join(present, ", "))));
}

/// A label that both ventricles claim stands for LV until they are split.
std::map<int, Region> regions_of_labels(const Mesh &mesh, const LabelMap &labels) {
  const std::set<int> present(mesh.cell_labels.begin(), mesh.cell_labels.end());
  check_present(labels.drop, present, labels_key + ".drop", "cells");
  std::map<int, Region> regions;
  for (const auto &[word, list] : labels.regions) {
    const std::string key = fmt::format("{}.regions.{}", labels_key, word);
    const Region region = region_named(word, key);
    check_present(list, present, key, "cells");
    for (const int label : list) {
      const Region owner = regions.emplace(label, region).first->second;
      const bool is_dropped = std::ranges::count(labels.drop, label) > 0;
      if (is_dropped || (owner != region && !(is_ventricle(owner) && is_ventricle(region))))
        throw setting_error(key, fmt::format("has the label {}, and so has {}. Give each label one meaning.",
                                             label, is_dropped ? "drop" : name(owner)));
    }
  }
  for (const int label : present)
    if (!regions.contains(label) && std::ranges::count(labels.drop, label) == 0) {
      const Index cell = std::ranges::find(mesh.cell_labels, label) - mesh.cell_labels.begin();
      throw setting_error(
          labels_key + ".regions",
          fmt::format("has no region for the cells with label {}, such as that at {}. Add the "
                      "label to a region, or to drop. The cells have the labels {}.",
                      label, in_mm(centroid(mesh.points, mesh.cells[cell])), fmt::join(present, ", ")));
    }
  if (regions.empty())
    throw setting_error(labels_key + ".regions", "leaves no cell of the mesh. Give a label to a region.");
  return regions;
}

void check_size(const Anatomy &anatomy) {
  double extent = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const auto [low, high] =
        std::ranges::minmax(anatomy.mesh.points, {}, [&](const Vec3 &x) { return x[axis]; });
    extent = std::max(extent, high[axis] - low[axis]);
  }
  const bool is_heart = std::ranges::any_of(anatomy.regions, [](Region r) { return r < Region::tissue; });
  const auto [least, most] = is_heart ? std::pair{2e-3, 0.6} : std::pair{5e-5, 5.0};
  if (!(extent >= least && extent <= most))
    throw setting_error("mesh.unit",
                        fmt::format("makes the {} {:.3g} m across; expected {:g} to {:g} m. Give the unit of "
                                    "the mesh's coordinates.",
                                    is_heart ? "heart" : "tissue", extent, least, most));
}

/// Replaces the faces of the mesh by its boundary, names those that are labelled, and returns their cells.
std::vector<Index> name_surfaces(Anatomy &anatomy, const LabelMap &labels) {
  Mesh &mesh = anatomy.mesh;
  Boundary boundary = boundary_of(mesh);
  const std::vector<Index> matches = match_faces(mesh.faces, boundary.faces, mesh.n_points());
  std::vector<int> boundary_labels(boundary.cells.size());
  std::map<int, IndexSet> faces_with;
  for (Index face = std::ssize(mesh.face_labels) - 1; face >= 0; --face)
    if (matches[face] != no_index) {
      boundary_labels[matches[face]] = mesh.face_labels[face];
      faces_with[mesh.face_labels[face]].push_back(matches[face]);
    }
  for (const auto &[word, list] : labels.surfaces) {
    std::set<Index> faces;
    for (const int label : list)
      faces.insert(faces_with[label].begin(), faces_with[label].end());
    if (faces.empty())
      throw setting_error(fmt::format("{}.surfaces.{}", labels_key, word),
                          "has no face on the boundary of the cells that are kept. Give it other labels, or "
                          "leave it out.");
    anatomy.surfaces[word].assign(faces.begin(), faces.end());
  }
  mesh.faces = std::move(boundary.faces);
  mesh.face_labels = std::move(boundary_labels);
  return std::move(boundary.cells);
}

} // namespace

void LabelMap::declare(Section &section) {
  section.add_map("regions", regions,
                  fmt::format("Labels of the cells of each region: {}.", fmt::join(region_names, ", ")));
  section.add_map(
      "surfaces", surfaces,
      "Labels of the faces of each surface: a cavity (LA, LV, RA, RV, aorta, pulmonary_trunk), base, "
      "rings, pericardium, adipose, artery_wall, endocardium, epicardium, or a name of your own.");
  section.add_map("landmarks", landmarks, "Named points, which add to the derived ones or replace them.",
                  "m");
  section.add("drop", drop, "", any_value, "Labels of cells to leave out.");
  section.add_check([this] {
    for (const auto &item : regions)
      region_named(item.first, "regions." + item.first);
  });
}

Anatomy make_anatomy(Mesh mesh, const LabelMap &labels) {
  const std::map<int, Region> region_of = regions_of_labels(mesh, labels);
  const std::set<int> face_labels(mesh.face_labels.begin(), mesh.face_labels.end());
  for (const auto &[word, list] : labels.surfaces)
    check_present(list, face_labels, fmt::format("{}.surfaces.{}", labels_key, word), "faces");
  if (!labels.drop.empty())
    mesh = submesh(mesh, [&](Index cell) { return region_of.contains(mesh.cell_labels[cell]); }).mesh;

  Anatomy anatomy{std::move(mesh), {}, {}, labels.landmarks};
  anatomy.regions.reserve(anatomy.mesh.cell_labels.size());
  for (const int label : anatomy.mesh.cell_labels)
    anatomy.regions.push_back(region_of.at(label));
  check_size(anatomy);
  const std::vector<Index> face_cells = name_surfaces(anatomy, labels);
  if (std::ranges::none_of(anatomy.regions, [](Region r) { return is_atrium(r) || is_ventricle(r); }))
    return anatomy;

  derive_cavities(anatomy, face_cells);
  if (derive_cuts(anatomy, face_cells))
    derive_cavities(anatomy, face_cells);
  check_cavities(anatomy);
  if (anatomy.surfaces.contains("RV") && std::ranges::count(anatomy.regions, Region::RV) == 0)
    split_ventricles(anatomy);
  if (!labels.surfaces.contains(surface::rings))
    derive_vessel_ends(anatomy, face_cells);
  derive_outer_surfaces(anatomy, face_cells);
  derive_landmarks(anatomy, face_cells);
  derive_stimulus_sites(anatomy, face_cells);
  return anatomy;
}

} // namespace heart_em
