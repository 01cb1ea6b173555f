#include "anatomy/derive.h"
#include "anatomy/face_graph.h"
#include "anatomy/laplace.h"
#include "anatomy/pools.h"
#include "anatomy/rules.h"
#include "base/error.h"
#include "base/units.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

struct Hollow {
  IndexSet faces;
  double volume = 0;
  Region chief_region = Region::tissue;
  double roundness = 0;
};

/// The pieces of the boundary, less its cuts and known cavities, that hold blood: the largest first.
std::vector<Hollow> find_hollows(const HeartParts &parts, std::span<const Index> face_cells) {
  const Mesh &mesh = parts.mesh();
  const IndexSet cuts = united(parts.points(surface::base), parts.points(surface::rings));
  const auto is_on_cut = [&](Index point) { return std::ranges::binary_search(cuts, point); };
  std::vector<Hollow> hollows;
  const IndexSet open = parts.outer_faces();
  const double least = bubble_volume(mesh, open);
  for (const IndexSet &faces : patches_of(mesh, open)) {
    const double volume = cavity_volume(mesh, faces);
    const Region region = chief_lining(parts.anatomy(), face_cells, faces);
    if (volume > least && region != Region::tissue &&
        std::ranges::all_of(rim_of(mesh.faces, faces).points, is_on_cut))
      hollows.push_back({faces, volume, region, volume / std::pow(surface_area(mesh, faces), 1.5)});
  }
  std::ranges::sort(hollows, std::greater(), &Hollow::volume);
  return hollows;
}

void check_cavity(const HeartParts &parts, Region region) {
  const std::string key = fmt::format("mesh.labels.surfaces.{}", name(region));
  const IndexSet &faces = parts.faces(name(region));
  const IndexSet cuts = united(parts.points(surface::base), parts.points(surface::rings));
  for (const Index point : rim_of(parts.mesh().faces, faces).points)
    if (!std::ranges::binary_search(cuts, point))
      throw setting_error(key,
                          fmt::format("leaks at {}. Add the labels of the faces that close the cavity, such "
                                      "as those of its valves, or label the cut as the surface base.",
                                      in_mm(parts.mesh().points[point])));
  if (const double volume = cavity_volume(parts.mesh(), faces); !(volume > 0))
    throw setting_error(key,
                        fmt::format("is inside out: round {} it holds {:.3g} mL of solid, not blood. Give "
                                    "the labels of the inner surface.",
                                    in_mm(surface_centre(parts.mesh(), faces)), -volume / units::mL));
  for (const Region other : regions_with_cavities)
    if (const IndexSet both = without(faces, without(faces, parts.faces(name(other))));
        other != region && !both.empty())
      throw setting_error(key,
                          fmt::format("shares the face at {} with the cavity {}. Give each its own labels.",
                                      in_mm(face_centre(parts.mesh(), both[0])), name(other)));
  if (const auto neck = is_myocardium(region) ? find_neck(parts.mesh(), faces) : std::nullopt)
    throw setting_error("mesh.labels",
                        fmt::format("gives a cavity {} that leaks into another at {}, through a hole about "
                                    "{:.2g} mm wide. Close it in the mesh.",
                                    name(region), in_mm(neck->centre), neck->width / units::mm));
}

Error missing_cavity(const HeartParts &parts, Region chamber) {
  const IndexSet wall = parts.shared_points({chamber}, {chamber});
  for (const Region other : regions_with_cavities)
    if (const IndexSet wetted = parts.points(name(other));
        5 * without(wetted, wall).size() < 4 * wetted.size())
      if (const IndexSet junction = parts.shared_points({chamber}, {other}); !junction.empty())
        return setting_error(
            "mesh.labels",
            fmt::format("gives {} and {} one cavity: nothing parts them round {}. Add a valve plate or a "
                        "wall there to the mesh, or drop one of the two.",
                        name(chamber), name(other), in_mm(centroid(parts.mesh().points, junction))));
  return setting_error(
      "mesh.labels.surfaces",
      fmt::format("has no {0}, and the wall round {1} closes no cavity of its own, nor forms "
                  "an open one. Check the labels of the region {0}, or label its cavity.",
                  name(chamber), in_mm(centroid(parts.mesh().points, wall))));
}

} // namespace

Region chief_lining(const Anatomy &anatomy, std::span<const Index> face_cells, const IndexSet &faces) {
  std::array<double, region_names.size()> areas{};
  for (const Index face : faces)
    areas[int(anatomy.regions[face_cells[face]])] += norm(face_area(anatomy.mesh, face));
  const Region chief = std::ranges::max(regions_with_cavities, {}, [&](Region r) { return areas[int(r)]; });
  return areas[int(chief)] > 0 ? chief : Region::tissue;
}

void derive_cavities(Anatomy &anatomy, std::span<const Index> face_cells) {
  const HeartParts parts(anatomy);
  std::vector<Hollow> hollows = find_hollows(parts, face_cells);
  std::vector<const Hollow *> ventricles;
  for (const Hollow &hollow : hollows) {
    // Where both ventricles have one label, the right one is the less round. Bubbles are no ventricles.
    if (hollow.chief_region == Region::LV && !parts.has(Region::RV)) {
      if (hollow.volume >
          0.1 * cavity_volume(anatomy.mesh, parts.faces("LV").empty() ? hollows[0].faces : parts.faces("LV")))
        ventricles.push_back(&hollow);
    } else {
      anatomy.surfaces.emplace(name(hollow.chief_region), hollow.faces);
    }
  }
  std::ranges::sort(ventricles, std::greater(), &Hollow::roundness);
  for (const Hollow *hollow : ventricles)
    anatomy.surfaces.emplace(anatomy.surfaces.contains("LV") ? "RV" : "LV", hollow->faces);
}

void check_cavities(const Anatomy &anatomy) {
  const HeartParts parts(anatomy);
  for (const Region region : regions_with_cavities)
    if (!parts.faces(name(region)).empty())
      check_cavity(parts, region);
  for (const Region chamber : four_chambers)
    if (parts.has(chamber) && parts.faces(name(chamber)).empty())
      throw missing_cavity(parts, chamber);
}

void split_ventricles(Anatomy &anatomy) {
  const HeartParts parts(anatomy);
  const Submesh wall = submesh(anatomy.mesh, [&](Index cell) { return is_ventricle(anatomy.regions[cell]); });
  const std::vector<double> side = ventricular_side(parts, wall, Laplace(wall.mesh));
  for (Index cell = 0; cell < wall.mesh.cells.size(); ++cell) {
    double sum = 0;
    for (const Index point : wall.mesh.cells[cell])
      sum += side[point];
    anatomy.regions[wall.cells[cell]] = sum < 0 ? Region::RV : Region::LV;
  }
}

} // namespace heart_em
