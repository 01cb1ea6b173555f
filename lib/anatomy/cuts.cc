#include "anatomy/derive.h"
#include "anatomy/face_graph.h"
#include "anatomy/point_finder.h"
#include "anatomy/pools.h"
#include "base/error.h"
#include "base/units.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

using enum Region;

const char *cut_name(Region chamber) {
  return is_ventricle(chamber) ? surface::base : surface::rings;
}

/// How many openings a chamber may have, since nothing else stands for its valves and veins.
std::size_t most_openings(const HeartParts &parts, Region chamber) {
  if (is_atrium(chamber)) {
    constexpr std::size_t most_veins = 7;
    const bool has_caps = !parts.shared_points({chamber}, {vein_caps}).empty();
    return (has_caps ? 0 : most_veins) + !parts.has(chamber == LA ? mitral_valve : tricuspid_valve);
  }
  return 2 - parts.has(chamber == LV ? mitral_valve : tricuspid_valve) -
         parts.has(chamber == LV ? aortic_valve : pulmonary_valve);
}

/// The valves of a ventricle are nearer to each other than to its apex.
bool lies_at_base(const Mesh &mesh, const Pool &pool, const Opening &opening) {
  const Vec3 &widest = pool.openings[0].centre;
  return std::ranges::any_of(pool.faces, [&](Index face) {
    return norm(face_centre(mesh, face) - 0.5 * (widest + opening.centre)) > norm(widest - opening.centre);
  });
}

/// Why an opening is a leak; empty if it is a cut, a valve or a vein.
std::string fault_of(const HeartParts &parts, Region chamber, const Pool &pool, std::size_t i) {
  const Opening &opening = pool.openings[i];
  const IndexSet cut = parts.points(cut_name(chamber));
  if (2 * without(opening.rim, cut).size() < opening.rim.size())
    return {};
  if (is_ventricle(chamber) && !cut.empty())
    return "does not lie on the surface base";
  if (opening.radius() < (is_ventricle(chamber) ? 0.15 : 0.07) * pool.radius())
    return "is too narrow for a valve or a vein";
  if (i >= most_openings(parts, chamber))
    return "is none of its valves or veins";
  if (is_ventricle(chamber) && i > 0 && !lies_at_base(parts.mesh(), pool, opening))
    return "lies too far from the base for a valve";
  return {};
}

void refuse_leaks(const HeartParts &parts, Region chamber, const Pool &pool) {
  for (std::size_t i = 0; i < pool.openings.size(); ++i)
    if (const std::string fault = fault_of(parts, chamber, pool, i); !fault.empty())
      throw setting_error(
          "mesh.labels",
          fmt::format(
              "gives a cavity {} that leaks at {}: the hole there, about {:.2g} mm wide, {}. Close it "
              "in the mesh, or, if it is meant, label the faces round it as the surface {}.",
              name(chamber), in_mm(pool.openings[i].centre), 2 * pool.openings[i].radius() / units::mm, fault,
              cut_name(chamber)));
}

/// The faces between an opening and the outer side of the wall: a flat cut up to its crease, or else a lip as
/// wide as the wall is thick. `gap` tells how far a face is from the nearest opening, in wall thicknesses.
std::vector<Index> cut_round(const Mesh &mesh, const FaceGraph &dry, const Opening &opening,
                             const std::function<double(Index)> &gap) {
  constexpr double facing = 0.7, smooth = 0.87, widest = 3; // The first two are cosines.
  const auto normal = [&](Index i) { return normalized(face_area(mesh, dry.faces[i])); };
  const auto faces_out = [&](Index i) { return dot(normal(i), normalized(opening.area)) > facing; };
  const auto is_on_rim = [&](Index point) { return std::ranges::binary_search(opening.rim, point); };
  std::vector<Index> seeds;
  for (Index i = 0; i < std::ssize(dry.faces); ++i)
    if (std::ranges::count_if(mesh.faces[dry.faces[i]], is_on_rim) >= 2)
      seeds.push_back(i);

  bool is_flat = std::ranges::all_of(seeds, faces_out);
  std::vector<Index> flat = dry.spread(seeds, [&](Index from, Index to) {
    if (!is_flat || !faces_out(to) || dot(normal(from), normal(to)) < smooth)
      return false;
    return is_flat = gap(dry.faces[to]) < widest;
  });
  if (is_flat)
    return flat;
  return dry.spread(seeds, [&](Index, Index to) { return gap(dry.faces[to]) < 1; });
}

void add_cut(Anatomy &anatomy, const char *name, const std::vector<Pool> &pools, const FaceGraph &dry,
             const RayCaster &rays) {
  const Mesh &mesh = anatomy.mesh;
  IndexSet rims;
  double thickness = 0;
  for (const Pool &pool : pools) {
    thickness = std::max(thickness, wall_thickness(mesh, rays, pool.faces));
    for (const Opening &opening : pool.openings)
      rims = united(rims, opening.rim);
  }
  const PointFinder finder(mesh.points, rims);
  const auto gap = [&](Index face) {
    const Vec3 centre = face_centre(mesh, face);
    return norm(mesh.points[finder.nearest(centre)] - centre) / thickness;
  };
  for (const Pool &pool : pools)
    for (const Opening &opening : pool.openings) {
      IndexSet cut = cut_round(mesh, dry, opening, gap);
      for (Index &i : cut)
        i = dry.faces[i];
      std::ranges::sort(cut);
      if (!cut.empty())
        anatomy.surfaces[name] = united(anatomy.surfaces[name], cut);
    }
}

/// The open cavities that are labelled, while their cuts are not.
std::vector<std::pair<Region, Pool>> labelled_pools(const HeartParts &parts) {
  std::vector<std::pair<Region, Pool>> pools;
  for (const Region chamber : four_chambers)
    if (parts.faces(cut_name(chamber)).empty())
      if (Pool pool = pool_of(parts.mesh(), parts.faces(name(chamber)));
          !pool.openings.empty() && pool.volume > 0)
        pools.emplace_back(chamber, std::move(pool));
  return pools;
}

} // namespace

bool derive_cuts(Anatomy &anatomy, std::span<const Index> face_cells) {
  const HeartParts parts(anatomy);
  const Mesh &mesh = anatomy.mesh;
  std::vector<std::pair<Region, Pool>> open = labelled_pools(parts);
  std::vector<Region> wanted;
  for (const Region chamber : four_chambers)
    if (parts.has(chamber) && parts.faces(name(chamber)).empty())
      wanted.push_back(chamber);
  if (open.empty() && wanted.empty())
    return false;
  if (parts.has(LV) && !parts.has(RV) && parts.faces("RV").empty())
    wanted.push_back(RV); // One label may serve both ventricles.

  const RayCaster rays(mesh);
  IndexSet dry = parts.outer_faces();
  for (Pool &pool : find_pools(mesh, rays, dry)) {
    Region chamber = chief_lining(anatomy, face_cells, pool.faces);
    if (chamber == LV && !parts.has(RV) && std::ranges::count(wanted, LV) == 0)
      chamber = RV;
    if (!pool.openings.empty() && std::erase(wanted, chamber) > 0) {
      dry = without(dry, pool.faces);
      open.emplace_back(chamber, std::move(pool));
    }
  }

  std::map<const char *, std::vector<Pool>> by_cut;
  for (auto &[chamber, pool] : open) {
    refuse_leaks(parts, chamber, pool);
    by_cut[cut_name(chamber)].push_back(std::move(pool));
  }
  const FaceGraph graph(mesh, dry);
  for (const auto &[name, pools] : by_cut)
    add_cut(anatomy, name, pools, graph, rays);
  return !open.empty();
}

} // namespace heart_em
