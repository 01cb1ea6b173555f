#include "heart/atlas.h"

#include "heart/selection.h"
#include "io/settings_text.h"

#include <fmt/format.h>
#include <numeric>

namespace heart_em {
namespace {

using Zone = std::pair<const std::string, ZoneSettings>;

/// The values that a zone gives, by the setting that they replace. Factors replace nothing.
std::map<std::string, std::string> claims_of(const ZoneSettings &zone) {
  std::map<std::string, std::string> claims;
  for (const auto &[key, value] : flat_values(zone))
    if (key.starts_with("constants.") || key.starts_with("activation.") || key.starts_with("material."))
      claims[key] = value;
    else if (key == "velocity" || key == "conductivity")
      claims["conduction"] = value;
    else if (key.starts_with("fast_layer."))
      claims["conduction in the fast layer"] = value;
  if (claims.contains("conduction"))
    claims.emplace("conduction in the fast layer", claims["conduction"]);
  if (!zone.tissue.cell.empty())
    claims["cell"] = zone.tissue.cell;
  if (zone.material && !zone.material->law_name().empty())
    claims["the material's law"] = zone.material->law_name();
  return claims;
}

void refuse_contradiction(const Zone &one, const Zone &other) {
  const auto others = claims_of(other.second);
  for (const auto &[setting, value] : claims_of(one.second))
    if (const auto rival = others.find(setting); rival != others.end() && rival->second != value)
      throw setting_error("regions." + one.first,
                          fmt::format("overlaps regions.{}, and they differ in {}. Give one of them a higher "
                                      "`priority`.",
                                      other.first, setting));
}

class ZoneMapper {
public:
  explicit ZoneMapper(const Case &settings) : order_(settings.regions.size()) {
    for (const Zone &zone : settings.regions)
      zones_.push_back(&zone);
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, {}, [&](int z) { return priority(z); });
  }

  /// `needs_cell` says which zones must hold some of this mesh.
  ZoneMap map(const Anatomy &anatomy, Selector selector, const char *mesh_name,
              const std::function<bool(const ZoneSettings &)> &needs_cell) const {
    ZoneMap map;
    if (zones_.empty() || anatomy.regions.empty())
      return map;
    map.overlay_of_cell.resize(anatomy.regions.size());
    for (const int z : order_) {
      const auto &[name, zone] = *zones_[z];
      const std::string key = fmt::format("regions.{}.where", name);
      const std::vector<Index> cells = selector.cells_in(key, zone.where);
      if (cells.empty() && needs_cell(zone))
        throw setting_error(key,
                            fmt::format("holds no cell of the {} mesh. A cell must meet all the criteria "
                                        "at its centre; widen them, or refine the mesh.",
                                        mesh_name));
      add(z, cells, map);
    }
    return map;
  }

private:
  int priority(int z) const { return zones_[z]->second.priority; }

  void add(int z, const std::vector<Index> &cells, ZoneMap &map) const {
    std::vector<int> successors(map.overlays.size());
    for (const Index c : cells) {
      int &overlay = map.overlay_of_cell[c];
      if (successors[overlay] == 0) {
        std::vector<int> zones = map.overlays[overlay];
        for (const int other : zones)
          if (priority(other) == priority(z))
            refuse_contradiction(*zones_[z], *zones_[other]);
        zones.push_back(z);
        successors[overlay] = static_cast<int>(map.overlays.size());
        map.overlays.push_back(std::move(zones));
      }
      overlay = successors[overlay];
    }
  }

  std::vector<const Zone *> zones_;
  std::vector<int> order_;
};

std::vector<CellMark> marks_of(std::span<const Index> cells, const Anatomy &anatomy, const ZoneMap &map,
                               const std::optional<LongAxis> &axis) {
  std::vector<CellMark> marks;
  for (const Index c : cells) {
    CellMark &mark = marks.emplace_back();
    if (axis && anatomy.regions[c] == Region::LV)
      mark.segment =
          static_cast<std::int16_t>(axis->segment_at(centroid(anatomy.mesh.points, anatomy.mesh.cells[c])));
    if (const std::vector<int> &zones = map.overlays[map.overlay_at(c)]; !zones.empty())
      mark.zone = static_cast<std::int16_t>(zones.back() + 1);
  }
  return marks;
}

} // namespace

Atlas::Atlas(const Case &settings, const Geometry &geometry) {
  const Anatomy *anatomy = geometry.anatomy();
  if (!anatomy)
    return;
  axis = LongAxis::of(*anatomy);
  const ZoneMapper mapper(settings);
  const auto is_mechanical = [&](const ZoneSettings &zone) {
    return zone.activation || zone.material || !settings.electrophysiology;
  };
  const auto is_electrical = [&](const ZoneSettings &zone) {
    return zone.tissue.changes_cells() || zone.tissue.changes_conduction() || !is_mechanical(zone);
  };
  fine = mapper.map(geometry.fine, {geometry.fine, &geometry.microstructure, axis, anatomy->landmarks},
                    "electrophysiology's", is_electrical);
  coarse = mapper.map(geometry.coarse.anatomy, {geometry.coarse.anatomy, nullptr, axis, anatomy->landmarks},
                      "mechanics'", is_mechanical);
}

Marks mark_cells(const Communicator &ranks, const Atlas &atlas, const Geometry &geometry, const Solid *solid,
                 const Electrophysiology *tissue) {
  Marks marks{atlas.axis};
  if (solid)
    marks.mechanics = marks_of(solid->part().cell_numbers, geometry.coarse.anatomy, atlas.coarse, atlas.axis);
  for (std::size_t d = 0; tissue && d < tissue->domains().size(); ++d) {
    const auto cells_of = ranks.gather(tissue->domains()[d]->piece().original_cells);
    marks.domains.push_back(ranks.scatter<std::vector<CellMark>>(
        [&](int rank) { return marks_of(cells_of[rank], geometry.fine, atlas.fine, atlas.axis); }));
  }
  return marks;
}

} // namespace heart_em
