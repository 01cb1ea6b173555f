#include "anatomy/point_finder.h"
#include "proposal/survey.h"

namespace heart_em {
namespace {

using FacesByLabel = std::map<int, IndexSet>;

FacesByLabel on_boundary(const Mesh &solid, const Mesh &labelled) {
  const std::vector<Index> matches = match_faces(labelled.faces, solid.faces, solid.n_points());
  FacesByLabel faces;
  for (Index face = 0; face < labelled.faces.size(); ++face)
    if (matches[face] != no_index)
      faces[labelled.face_labels[face]].push_back(matches[face]);
  for (auto &item : faces)
    std::ranges::sort(item.second);
  return faces;
}

/// The one label that is nearly all of a cavity's lining, or else all that lie mostly in it.
std::vector<int> lining_labels(const Mesh &mesh, const FacesByLabel &faces, const Cavity &cavity) {
  std::vector<int> labels;
  for (const auto &[label, own] : faces) {
    const double area = surface_area(mesh, own);
    const double inside = area - surface_area(mesh, without(own, cavity.faces));
    if (inside > 0.85 * std::max(area, cavity.area))
      return {label};
    if (inside > 0.8 * area)
      labels.push_back(label);
  }
  return labels;
}

/// The labels whose faces lie, on average, within one and a half walls of the openings.
std::vector<int> cut_labels(const Mesh &mesh, const FacesByLabel &faces, const IndexSet &rims,
                            double thickness) {
  const PointFinder finder(mesh.points, rims);
  std::vector<int> labels;
  for (const auto &[label, own] : faces) {
    double moment = 0;
    for (const Index face : own) {
      const Vec3 centre = face_centre(mesh, face);
      moment += norm(face_area(mesh, face)) * norm(mesh.points[finder.nearest(centre)] - centre);
    }
    if (moment < 1.5 * thickness * surface_area(mesh, own))
      labels.push_back(label);
  }
  return labels;
}

} // namespace

std::map<std::string, std::vector<int>> guess_surfaces(const Survey &survey, const Mesh &labelled) {
  FacesByLabel faces = on_boundary(survey.mesh, labelled);
  std::map<std::string, std::vector<int>> surfaces;
  std::map<std::string, std::pair<IndexSet, double>> cuts; // the rims, and the thickest wall at them
  for (const Cavity &cavity : survey.cavities) {
    if (!cavity.region || !is_myocardium(*cavity.region) || cavity.openings.empty())
      continue;
    for (const int label :
         surfaces[std::string(name(*cavity.region))] = lining_labels(survey.mesh, faces, cavity))
      faces.erase(label);
    auto &[rims, thickness] = cuts[is_ventricle(*cavity.region) ? surface::base : surface::rings];
    thickness = std::max(thickness, cavity.thickness);
    for (const Opening &opening : cavity.openings)
      rims = united(rims, opening.rim);
  }
  for (const auto &[name, cut] : cuts)
    surfaces[name] = cut_labels(survey.mesh, faces, cut.first, cut.second);
  std::erase_if(surfaces, [](const auto &item) { return item.second.empty(); });
  return surfaces;
}

} // namespace heart_em
