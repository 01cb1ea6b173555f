#include "anatomy/derive.h"
#include "anatomy/point_finder.h"
#include "mesh/topology.h"

#include <numbers>

namespace heart_em {
namespace {

using enum Region;

bool is_vessel(Region region) {
  return region == aorta || region == pulmonary_trunk || region == vessel_stubs;
}

void add_surface(Anatomy &anatomy, const std::string &name, IndexSet faces) {
  if (!faces.empty())
    anatomy.surfaces.emplace(name, std::move(faces));
}

/// Groups faces into patches that are connected and nearly flat, starting from the first face not yet taken.
std::vector<IndexSet> flat_patches(const Mesh &mesh, const std::vector<Index> &faces, double degrees) {
  const double flat = std::cos(degrees * std::numbers::pi / 180);
  const Connectivity surface = mesh.faces.subset(faces);
  const Incidence faces_at(surface, mesh.n_points());
  const auto normal = [&](Index i) { return normalized(face_area(mesh, faces[i])); };

  std::vector<IndexSet> patches;
  std::vector<bool> is_taken(faces.size());
  for (Index seed = 0; seed < surface.size(); ++seed) {
    if (is_taken[seed])
      continue;
    is_taken[seed] = true;
    IndexSet &patch = patches.emplace_back(1, seed);
    for (std::size_t next = 0; next < patch.size(); ++next)
      for (const Index point : surface[patch[next]])
        for (const Index i : faces_at[point])
          if (!is_taken[i] && dot(normal(i), normal(seed)) > flat) {
            is_taken[i] = true;
            patch.push_back(i);
          }
    for (Index &i : patch)
      i = faces[i];
    std::ranges::sort(patch);
  }
  return patches;
}

/// The cut end of a vessel: the flat patch that shows the most area to a viewer far out from the root.
IndexSet vessel_end(const Mesh &mesh, std::vector<Index> faces, const Vec3 &root) {
  const auto shown = [&](Index face) { return dot(face_area(mesh, face), face_centre(mesh, face) - root); };
  std::ranges::sort(faces, std::greater(), [&](Index f) { return shown(f) / norm(face_area(mesh, f)); });
  const IndexSet core = std::ranges::max(flat_patches(mesh, faces, 15), {}, [&](const IndexSet &patch) {
    Vec3 area;
    for (const Index face : patch)
      area += face_area(mesh, face);
    const Vec3 away = surface_centre(mesh, patch) - root;
    return dot(area, away) * std::pow(dot(normalized(area), normalized(away)), 2);
  });
  // A cut is seldom quite flat, so the patch grows up to the crease round it.
  std::iter_swap(faces.begin(), std::ranges::find(faces, best_of(core, shown)));
  return flat_patches(mesh, faces, 50)[0];
}

/// The ends of arteries and stubs, and the outside of those caps that carry no stub.
IndexSet find_rings(const HeartParts &parts, std::span<const Index> face_cells) {
  const Anatomy &anatomy = parts.anatomy();
  const Mesh &mesh = parts.mesh();
  const IndexSet outer = parts.outer_faces();
  IndexSet rings;
  for (const Region region : {aorta, pulmonary_trunk, vessel_stubs, vein_caps}) {
    const Pieces pieces = pieces_joined_by_points(
        mesh.cells, mesh.n_points(), [&](Index cell) { return anatomy.regions[cell] == region; });
    const std::vector<std::vector<Index>> cells = pieces.lists();
    for (int piece = 0; piece < pieces.count; ++piece) {
      IndexSet faces = outer;
      std::erase_if(faces, [&](Index face) { return pieces.of_item[face_cells[face]] != piece; });
      IndexSet root = points_of(mesh.cells, cells[piece]);
      const auto touching = [&](std::initializer_list<Region> regions) {
        return [&parts, regions](Index point) {
          return std::ranges::any_of(regions, [&](Region other) { return parts.touches(point, other); });
        };
      };
      if (region == vein_caps) {
        if (std::ranges::none_of(root, touching({vessel_stubs})))
          rings = united(rings, faces);
        continue;
      }
      if (std::ranges::any_of(root, touching({aortic_valve, pulmonary_valve, vein_caps})))
        std::erase_if(root, std::not_fn(touching({aortic_valve, pulmonary_valve, vein_caps})));
      else
        std::erase_if(root, std::not_fn(touching({LA, LV, RA, RV})));
      if (!faces.empty() && !root.empty())
        rings = united(rings, vessel_end(mesh, faces, centroid(mesh.points, root)));
    }
  }
  return rings;
}

/// Fat fills the groove between atria and ventricles, and covers what is not muscle.
IndexSet find_adipose(const HeartParts &parts, std::span<const Index> face_cells, IndexSet faces) {
  constexpr double share_of_length = 0.15;
  const Mesh &mesh = parts.mesh();
  const IndexSet groove = without(parts.ventricular_base(), parts.points(surface::base));
  const IndexSet muscle = faces_on(parts.anatomy(), face_cells, faces, is_myocardium);
  if (groove.empty())
    return without(faces, muscle);
  const PointFinder finder(mesh.points, groove);
  std::vector<double> distances(mesh.faces.size());
  double length = 0;
  for (const Index face : muscle) {
    const Vec3 centre = face_centre(mesh, face);
    distances[face] = norm(mesh.points[finder.nearest(centre)] - centre);
    length = std::max(length, distances[face]);
  }
  std::erase_if(faces, [&](Index face) { return distances[face] > share_of_length * length; });
  return faces;
}

} // namespace

void derive_vessel_ends(Anatomy &anatomy, std::span<const Index> face_cells) {
  if (const IndexSet ends = find_rings(HeartParts(anatomy), face_cells); !ends.empty())
    anatomy.surfaces[surface::rings] = united(anatomy.surfaces[surface::rings], ends);
}

void derive_outer_surfaces(Anatomy &anatomy, std::span<const Index> face_cells) {
  const HeartParts parts(anatomy);
  const auto unnamed = [&] {
    IndexSet faces = parts.outer_faces();
    for (const char *name : {surface::artery_wall, surface::pericardium, surface::adipose})
      faces = without(faces, parts.faces(name));
    return faces;
  };
  add_surface(anatomy, surface::artery_wall, faces_on(anatomy, face_cells, unnamed(), is_vessel));
  add_surface(anatomy, surface::adipose,
              anatomy.surfaces.contains(surface::pericardium) ? unnamed()
                                                              : find_adipose(parts, face_cells, unnamed()));
  add_surface(anatomy, surface::pericardium, unnamed());
}

} // namespace heart_em
