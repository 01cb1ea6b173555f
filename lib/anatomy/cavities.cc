#include "anatomy/derive.h"
#include "anatomy/laplace.h"
#include "anatomy/rules.h"
#include "base/error.h"
#include "base/units.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

struct Hollow {
  IndexSet faces;
  double volume = 0;
  std::array<double, region_names.size()> lining{}; ///< The area of each region.

  Region chief_region() const {
    return std::ranges::max(regions_with_cavities, {}, [&](Region r) { return lining[int(r)]; });
  }
  double roundness() const { return volume / std::pow(lining[int(Region::LV)], 1.5); }
};

/// The pieces of the boundary, less its cuts and known cavities, that hold blood: the largest first.
std::vector<Hollow> find_hollows(const HeartParts &parts, std::span<const Index> face_cells) {
  const Mesh &mesh = parts.mesh();
  const IndexSet open = parts.outer_faces();
  Connectivity faces{mesh.faces.width};
  for (const Index face : open)
    faces.push_back(mesh.faces[face]);
  const IndexSet cuts = united(parts.points(surface::base), parts.points(surface::rings));

  std::vector<Hollow> hollows;
  for (const std::vector<Index> &piece : pieces_joined_by_edges(faces, mesh.n_points()).lists()) {
    Hollow hollow;
    for (const Index i : piece) {
      hollow.faces.push_back(open[i]);
      hollow.lining[int(parts.anatomy().regions[face_cells[open[i]]])] += norm(face_area(mesh, open[i]));
    }
    hollow.volume = cavity_volume(mesh, hollow.faces);
    const auto is_on_cut = [&](Index point) { return std::ranges::binary_search(cuts, point); };
    if (hollow.volume > 0 && hollow.lining[int(hollow.chief_region())] > 0 &&
        std::ranges::all_of(rim_of(mesh.faces, hollow.faces).points, is_on_cut))
      hollows.push_back(std::move(hollow));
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
}

} // namespace

void derive_cavities(Anatomy &anatomy, std::span<const Index> face_cells) {
  const HeartParts parts(anatomy);
  std::vector<Hollow> hollows = find_hollows(parts, face_cells);
  std::vector<const Hollow *> ventricles;
  for (const Hollow &hollow : hollows) {
    // Where both ventricles have one label, the right one is the less round. Bubbles are no ventricles.
    if (hollow.chief_region() == Region::LV && !parts.has(Region::RV)) {
      if (hollow.volume >
          0.1 * cavity_volume(anatomy.mesh, parts.faces("LV").empty() ? hollows[0].faces : parts.faces("LV")))
        ventricles.push_back(&hollow);
    } else {
      anatomy.surfaces.emplace(name(hollow.chief_region()), hollow.faces);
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
  for (const Region region : regions_with_cavities)
    if (is_myocardium(region) && parts.has(region) && parts.faces(name(region)).empty())
      throw setting_error(
          "mesh.labels.surfaces",
          fmt::format(
              "has no {0}, and the wall round {1} closes no cavity of its own: it leaks, or is cut open. "
              "Label the cut as the surface base, or the cavity as {0} to learn where it leaks.",
              name(region), in_mm(centroid(anatomy.mesh.points, parts.shared_points({region}, {region})))));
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
