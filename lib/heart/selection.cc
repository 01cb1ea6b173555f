#include "heart/selection.h"

#include "anatomy/fibres.h"
#include "base/error.h"

#include <algorithm>
#include <fmt/format.h>
#include <set>

namespace heart_em {
namespace {

/// An empty list allows everything.
bool allows(const auto &list, const auto &item) {
  return list.empty() || std::ranges::find(list, item) != list.end();
}

double mean_over(std::span<const Index> cell, const std::vector<float> &values) {
  double sum = 0;
  for (const Index point : cell)
    sum += values[point];
  return sum / static_cast<double>(cell.size());
}

} // namespace

std::vector<Index> Selector::cells_in(const std::string &key, const Selection &selection) {
  check(key, selection);
  if (selection.transmural)
    need_coordinate(key + ".transmural", &Microstructure::transmural);
  if (selection.apicobasal)
    need_coordinate(key + ".apicobasal", &Microstructure::apicobasal);
  const Mesh &mesh = anatomy_.mesh;
  std::vector<Index> cells;
  for (Index c = 0; c < mesh.cells.size(); ++c)
    if (const Vec3 x = centroid(mesh.points, mesh.cells[c]);
        is_in_parts(selection, c) && is_in_shapes(selection, x) && is_in_coordinates(selection, c, x))
      cells.push_back(c);
  return cells;
}

void Selector::check(const std::string &key, const Selection &selection) const {
  for (const std::string &part : selection.parts)
    if (std::ranges::none_of(anatomy_.regions, [&](Region region) { return name(region) == part; }))
      throw setting_error(key + ".parts", fmt::format("holds {}, which the mesh lacks. Remove it.", part));
  const std::vector<int> &labels = anatomy_.mesh.cell_labels;
  for (const int label : selection.labels)
    if (std::ranges::find(labels, label) == labels.end())
      throw setting_error(key + ".labels",
                          fmt::format("holds {}, which no cell has. The mesh's labels are {}.", label,
                                      fmt::join(std::set(labels.begin(), labels.end()), ", ")));
  if (!axis_ && (selection.rotational || !selection.segments.empty()))
    throw setting_error(key + (selection.rotational ? ".rotational" : ".segments"),
                        "needs a left ventricle with an apex and a base. Use a shape or labels instead.");
  if (const auto &sphere = selection.sphere;
      sphere && !sphere->centre && !landmarks_.contains(sphere->landmark)) {
    std::vector<std::string> names(landmarks_.size());
    std::ranges::transform(landmarks_, names.begin(), [](const auto &landmark) { return landmark.first; });
    throw setting_error(key + ".sphere.landmark",
                        fmt::format("is \"{}\", which this anatomy lacks. {}", sphere->landmark,
                                    names.empty() ? "Give `centre`." : suggestion(sphere->landmark, names)));
  }
}

void Selector::need_coordinate(const std::string &key, std::vector<float> Microstructure::*coordinate) {
  if (!microstructure_) {
    // The coordinates do not depend on the fibres, and a formula needs no rule to apply.
    measured_ = Fibres({.fibre_formula = "1, 0, 0"}, anatomy_).microstructure();
    microstructure_ = &measured_;
  }
  if (std::ranges::none_of(microstructure_->*coordinate, [](float value) { return value > 0; }))
    throw setting_error(key, "needs a coordinate that this mesh lacks. Use a shape or labels instead.");
}

bool Selector::is_in_parts(const Selection &selection, Index cell) const {
  if (selection.parts.empty() && selection.labels.empty())
    return is_myocardium(anatomy_.regions[cell]);
  return allows(selection.parts, name(anatomy_.regions[cell])) &&
         (selection.labels.empty() || allows(selection.labels, anatomy_.mesh.cell_labels[cell]));
}

bool Selector::is_in_shapes(const Selection &selection, const Vec3 &x) const {
  for (int i = 0; selection.box && i < 3; ++i)
    if (const auto [low, high] = std::minmax(selection.box->from[i], selection.box->to[i]);
        x[i] < low || x[i] >= high)
      return false;
  const auto &sphere = selection.sphere;
  return !sphere ||
         norm(x - (sphere->centre ? *sphere->centre : landmarks_.at(sphere->landmark))) <= sphere->radius;
}

bool Selector::is_in_coordinates(const Selection &selection, Index cell, const Vec3 &x) const {
  const Region region = anatomy_.regions[cell];
  const auto points = anatomy_.mesh.cells[cell];
  if (const auto &range = selection.transmural;
      range && !(is_myocardium(region) && range->holds(mean_over(points, microstructure_->transmural))))
    return false;
  if (const auto &range = selection.apicobasal;
      range && !(is_ventricle(region) && range->holds(mean_over(points, microstructure_->apicobasal))))
    return false;
  if (selection.rotational && !(is_ventricle(region) && selection.rotational->holds(axis_->degrees_at(x))))
    return false;
  return selection.segments.empty() ||
         (region == Region::LV && allows(selection.segments, axis_->segment_at(x)));
}

} // namespace heart_em
