// Sorts the points of a domain into kinds of cell, by layer, gradient and zone.
#include "base/error.h"
#include "electrophysiology/plan.h"

#include <algorithm>
#include <fmt/format.h>
#include <tuple>

namespace heart_em {
namespace {

/// Each has a table and a limit cycle of its own.
constexpr std::size_t most_kinds = 200;

void check_model(const std::string &key, const std::string &model) {
  const std::vector<std::string> names = CellModel::names();
  if (std::ranges::find(names, model) == names.end())
    throw setting_error(
        key + ".cell", fmt::format("is \"{}\", which is no cell model. {}", model, suggestion(model, names)));
}

/// All the constants of this kind. `key` is blamed for a change that its model does not take.
std::map<std::string, double> checked_constants(const std::string &key, const MyocyteKind &kind,
                                                const char *fault = "do not fit the model") {
  try {
    return CellModel(kind.model, kind.constants).constants();
  } catch (const Error &error) {
    throw setting_error(key, fmt::format("{}: {}", fault, error.what()));
  }
}

void scale(const std::string &key, const std::map<std::string, double> &factors, MyocyteKind &kind) {
  std::map<std::string, double> present = checked_constants(key, kind);
  for (const auto &[name, factor] : factors)
    kind.constants[name] = factor * present[name];
  checked_constants(key, kind);
}

/// The logarithm of a gradient's factor, cut into equal steps.
class Levels {
public:
  explicit Levels(const GradientSettings &gradient)
      : count_(gradient.levels), across_(std::log(gradient.epicardium / gradient.endocardium)),
        along_(std::log(gradient.base / gradient.apex)),
        start_(std::log(gradient.endocardium * gradient.apex)),
        fall_(std::min(across_, 0.0) + std::min(along_, 0.0)),
        step_((std::abs(across_) + std::abs(along_)) / count_) {}

  int at(const Microstructure &coordinates, Index p) const {
    const double rise = (across_ != 0 ? across_ * coordinates.transmural[p] : 0) +
                        (along_ != 0 ? along_ * coordinates.apicobasal[p] : 0);
    return step_ > 0 ? std::clamp(static_cast<int>((rise - fall_) / step_), 0, count_ - 1) : 0;
  }
  double factor(int level) const { return std::exp(start_ + fall_ + (level + 0.5) * step_); }

private:
  int count_;
  double across_, along_, start_, fall_, step_;
};

/// All that decides the cell at a point.
struct Recipe {
  int layer = 0, overlay = 0;
  std::vector<int> levels;

  bool operator<(const Recipe &other) const {
    return std::tie(layer, overlay, levels) < std::tie(other.layer, other.overlay, other.levels);
  }
};

class KindMaker {
public:
  KindMaker(std::string key, const TissueSettings &tissue, const Layout &layout, const DomainPlan &domain)
      : key_(std::move(key)), tissue_(tissue), layout_(layout), domain_(domain) {
    add_layer(key_, {tissue.cell, tissue.constants});
    add_deeper_layers();
    for (const auto &[name, gradient] : tissue.gradients) {
      const std::string gradient_key = fmt::format("{}.gradients.{}", key_, name);
      if (gradient.endocardium != gradient.epicardium)
        need(layout.microstructure.transmural, gradient_key, "needs a transmural", "it");
      if (gradient.apex != gradient.base)
        need(domain.name == "ventricles" ? layout.microstructure.apicobasal : std::span<const float>(),
             gradient_key, "needs an apicobasal", "`apex` and `base`");
      gradients_.emplace(name, gradient);
    }
  }

  const MyocyteKind &plain_kind() const { return layers_.front(); }

  /// None for a point outside the domain.
  std::optional<Recipe> recipe_at(Index p) const {
    const auto overlay = overlay_at(p);
    if (!overlay)
      return {};
    Recipe recipe{.overlay = *overlay};
    for (const CellLayerSettings &layer : tissue_.layers)
      recipe.layer += layout_.microstructure.transmural[p] >= static_cast<float>(layer.from);
    for (const auto &[name, levels] : gradients_)
      recipe.levels.push_back(levels.at(layout_.microstructure, p));
    return recipe;
  }

  MyocyteKind make(const Recipe &recipe) const {
    MyocyteKind kind = layers_[recipe.layer];
    const TissueZones &zones = layout_.zones;
    const std::vector<int> &overlay = zones.map.overlays[recipe.overlay];
    for (const int z : overlay)
      if (const auto &[key, changes] = zones.zones[z]; !changes.cell.empty()) {
        check_model(key, changes.cell);
        kind.model = changes.cell;
        checked_constants(key + ".cell", kind, "does not take the constants of the tissue round it");
      }
    for (auto level = recipe.levels.begin(); const auto &[name, levels] : gradients_)
      scale(key_ + ".gradients", {{name, levels.factor(*level++)}}, kind);
    for (const int z : overlay) {
      for (const auto &[name, value] : zones.zones[z].changes.constants)
        kind.constants[name] = value;
      checked_constants(zones.zones[z].key + ".constants", kind);
    }
    for (const int z : overlay)
      scale(zones.zones[z].key + ".factors", zones.zones[z].changes.factors, kind);
    return kind;
  }

private:
  void add_layer(const std::string &key, MyocyteKind kind) {
    check_model(key, kind.model);
    checked_constants(key + ".constants", kind);
    layers_.push_back(std::move(kind));
  }

  void add_deeper_layers() {
    if (!tissue_.layers.empty())
      need(layout_.microstructure.transmural, key_ + ".layers", "need a transmural", "them");
    double inner = 0;
    for (CellLayerSettings layer : tissue_.layers) {
      const std::string key = fmt::format("{}.layers.{}", key_, layers_.size() - 1);
      if (layer.from <= inner)
        throw setting_error(
            key + ".from", fmt::format("must exceed {}: layers are listed from the inside outwards.", inner));
      inner = layer.from;
      layer.constants.insert(tissue_.constants.begin(), tissue_.constants.end());
      add_layer(key, {layer.cell, layer.constants});
    }
  }

  /// A coordinate that could not be measured is zero throughout.
  void need(std::span<const float> coordinate, const std::string &key, const char *what,
            const char *culprit) const {
    const Connectivity &cells = layout_.anatomy.mesh.cells;
    const auto is_measured = [&](Index c) {
      return std::ranges::any_of(cells[c], [&](Index p) { return coordinate[p] > 0; });
    };
    if (coordinate.empty() || std::ranges::none_of(domain_.cells, is_measured))
      throw setting_error(
          key, fmt::format("{} coordinate, which this myocardium lacks; remove {}.", what, culprit));
  }

  /// That of most of the point's cells, so that zones which only touch share no point.
  std::optional<int> overlay_at(Index p) const {
    std::map<int, int> votes;
    for (const Index c : layout_.cells_of[p])
      if (domain_.has_cell[c])
        ++votes[layout_.zones.map.overlay_at(c)];
    if (votes.empty())
      return {};
    return std::ranges::max_element(votes, {}, &std::pair<const int, int>::second)->first;
  }

  std::string key_;
  const TissueSettings &tissue_;
  const Layout &layout_;
  const DomainPlan &domain_;
  std::vector<MyocyteKind> layers_;
  std::map<std::string, Levels> gradients_;
};

int number_of(const MyocyteKind &kind, std::vector<MyocyteKind> &kinds) {
  const auto found = std::ranges::find_if(kinds, [&](const MyocyteKind &other) {
    return other.model == kind.model && other.constants == kind.constants;
  });
  const auto number = static_cast<int>(found - kinds.begin());
  if (found == kinds.end())
    kinds.push_back(kind);
  return number;
}

} // namespace

void assign_kinds(const std::string &key, const TissueSettings &tissue, const Layout &layout,
                  DomainPlan &domain, std::vector<ZoneReach> &reach) {
  const KindMaker maker(key, tissue, layout, domain);
  std::map<Recipe, std::vector<Index>> points_of;
  for (Index p = 0; p < layout.anatomy.mesh.n_points(); ++p)
    if (const auto recipe = maker.recipe_at(p))
      points_of[*recipe].push_back(p);

  domain.kinds = {maker.plain_kind()};
  domain.kind_of_point.resize(layout.anatomy.mesh.n_points());
  for (const auto &[recipe, points] : points_of) {
    const int kind = number_of(maker.make(recipe), domain.kinds);
    if (domain.kinds.size() > most_kinds)
      throw setting_error(key, fmt::format("has more than {} kinds of cell, by its layers, gradients and "
                                           "regions. Use fewer of them, or fewer `levels`.",
                                           most_kinds));
    for (const Index p : points)
      domain.kind_of_point[p] = kind;
    for (const int zone : layout.zones.map.overlays[recipe.overlay])
      reach[zone].has_point = true;
  }
}

} // namespace heart_em
