#include "anatomy/pools.h"

#include "anatomy/face_graph.h"

#include <numbers>

namespace heart_em {
namespace {

using std::numbers::pi;

/// The direction of the k-th ray from a face. Any number of the first ones spread like diffuse light.
Vec3 ray_direction(int k, const Vec3 &normal, const Vec3 &tangent) {
  const double sine_squared = std::fmod(0.5 + k * std::numbers::sqrt2, 1.0);
  const double turn = 2 * pi * k / std::numbers::phi;
  return std::sqrt(1 - sine_squared) * normal +
         std::sqrt(sine_squared) * (std::cos(turn) * tangent + std::sin(turn) * cross(normal, tangent));
}

/// The face that each ray from a face meets, or `no_index`. A few rays do where they agree.
std::vector<Index> view_from(const Mesh &mesh, const RayCaster &rays, Index face) {
  constexpr int few = 8, many = 34;
  const Vec3 centre = face_centre(mesh, face);
  const Vec3 normal = normalized(face_area(mesh, face));
  const Vec3 tangent = normalized(cross(normal, mesh.points[mesh.faces[face][0]] - centre));
  std::vector<Index> view;
  for (int k = 0; k < many; ++k) {
    if (k == few && std::ranges::count(view, no_index) % few == 0)
      break;
    view.push_back(rays.cast(centre, ray_direction(k, normal, tangent), face).face);
  }
  return view;
}

/// The faces whose light often meets the solid twice before it escapes. That chance is 1/4 in half a hollow
/// ball, higher in anything deeper, and lower on a cut, a convex side or a jagged one.
IndexSet enclosed_faces(const Mesh &mesh, const RayCaster &rays, IndexSet faces) {
  constexpr double least_chance = 0.15;
  std::vector<std::vector<Index>> views(mesh.faces.size());
  std::vector<double> once(mesh.faces.size());
  for (const Index face : faces) {
    views[face] = view_from(mesh, rays, face);
    once[face] = 1 - double(std::ranges::count(views[face], no_index)) / double(views[face].size());
  }
  std::erase_if(faces, [&](Index face) {
    double twice = 0;
    for (const Index seen : views[face])
      twice += seen == no_index ? 0 : once[seen];
    return twice < least_chance * double(views[face].size());
  });
  return faces;
}

/// Adds the small patches of `all` that `some` surround, such as those opposite a wide opening.
IndexSet with_islands(const Mesh &mesh, IndexSet some, const IndexSet &all) {
  const double small = 0.02 * surface_area(mesh, all);
  for (const IndexSet &patch : patches_of(mesh, without(all, some)))
    if (surface_area(mesh, patch) < small)
      some.insert(some.end(), patch.begin(), patch.end());
  std::ranges::sort(some);
  return some;
}

bool is_deep(const Mesh &mesh, const Pool &pool) {
  constexpr double most_open = 0.65; // Half a hollow ball has 0.5.
  double open = 0;
  for (const Opening &opening : pool.openings)
    open += norm(opening.area);
  return open < most_open * surface_area(mesh, pool.faces);
}

/// Where two cavities open side by side, a strip over the crest between them may be enclosed too. Unlike a
/// hole through their wall, such a neck has a rim.
void add_open_pools(const Mesh &mesh, const IndexSet &faces, double least, std::vector<Pool> &pools) {
  for (IndexSet &patch : patches_of(mesh, faces)) {
    Pool pool = pool_of(mesh, std::move(patch));
    if (pool.volume < least)
      continue;
    const auto neck = find_neck(mesh, pool.faces);
    const IndexSet on_neck = neck ? points_of(mesh.faces, neck->faces) : IndexSet();
    const auto meets_neck = [&](const Opening &opening) { return without(on_neck, opening.rim) != on_neck; };
    if (std::ranges::any_of(pool.openings, meets_neck))
      add_open_pools(mesh, without(pool.faces, neck->faces), least, pools);
    else if (is_deep(mesh, pool))
      pools.push_back(std::move(pool));
  }
}

} // namespace

double Opening::radius() const {
  return std::sqrt(norm(area) / pi);
}

double Pool::radius() const {
  return std::cbrt(3 * volume / (4 * pi));
}

Pool pool_of(const Mesh &mesh, IndexSet faces) {
  Pool pool{std::move(faces)};
  if (pool.faces.empty())
    return pool;
  const Vec3 origin = face_centre(mesh, pool.faces[0]);
  for (const Index face : pool.faces)
    pool.volume -= dot(face_centre(mesh, face) - origin, face_area(mesh, face)) / 3;
  const Connectivity rim = rim_of(mesh.faces, pool.faces);
  if (rim.size() == 0)
    return pool;
  for (const auto &loop : pieces_joined_by_points(rim, mesh.n_points(), [](Index) { return true; }).lists()) {
    Opening &opening = pool.openings.emplace_back(Opening{points_of(rim, loop)});
    opening.centre = centroid(mesh.points, opening.rim);
    for (const Index edge : loop)
      opening.area +=
          0.5 * cross(mesh.points[rim[edge][0]] - opening.centre, mesh.points[rim[edge][1]] - opening.centre);
    pool.volume += dot(opening.centre - origin, opening.area) / 3;
  }
  std::ranges::stable_sort(pool.openings, std::greater(), &Opening::radius);
  return pool;
}

double bubble_volume(const Mesh &mesh, const IndexSet &faces) {
  return 5e-5 * std::pow(surface_area(mesh, faces), 1.5);
}

std::vector<Pool> find_pools(const Mesh &mesh, const RayCaster &rays, const IndexSet &faces) {
  constexpr double least_share = 0.03; // of the largest volume
  std::vector<Pool> pools;
  IndexSet rest;
  for (IndexSet &patch : patches_of(mesh, faces))
    if (Pool pool = pool_of(mesh, std::move(patch)); pool.openings.empty() && pool.volume > 0)
      pools.push_back(std::move(pool));
    else
      rest.insert(rest.end(), pool.faces.begin(), pool.faces.end());
  std::ranges::sort(rest);
  const double bubble = bubble_volume(mesh, faces);
  add_open_pools(mesh, with_islands(mesh, enclosed_faces(mesh, rays, rest), rest), bubble, pools);

  std::ranges::sort(pools, std::greater(), &Pool::volume);
  const double least = std::max(pools.empty() ? 0 : least_share * pools[0].volume, bubble);
  std::erase_if(pools, [&](const Pool &pool) { return pool.volume < least; });
  return pools;
}

RayCaster::Hit behind(const Mesh &mesh, const RayCaster &rays, Index face) {
  return rays.cast(face_centre(mesh, face), -normalized(face_area(mesh, face)), face);
}

double wall_thickness(const Mesh &mesh, const RayCaster &rays, const IndexSet &faces) {
  std::vector<std::pair<double, double>> samples;
  samples.reserve(faces.size());
  for (const Index face : faces)
    samples.emplace_back(behind(mesh, rays, face).distance, norm(face_area(mesh, face)));
  std::ranges::sort(samples);
  double missing = surface_area(mesh, faces) / 2;
  for (const auto &[thickness, area] : samples)
    if ((missing -= area) <= 0)
      return thickness;
  return 0;
}

} // namespace heart_em
