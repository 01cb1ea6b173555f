#include "proposal/survey.h"

#include "anatomy/face_graph.h"
#include "mesh/element.h"
#include "proposal/measures.h"

namespace heart_em {
namespace {

/// The areas of the patches if each is a nearly flat disc, and otherwise none. Crumbs do not count.
std::vector<double> discs_of(const Mesh &mesh, const IndexSet &faces, double cavity_area) {
  constexpr double largest = 0.25, crumb = 0.002; // of the cavity's area
  constexpr double least_flatness = 0.4;
  std::vector<double> areas;
  for (const IndexSet &patch : patches_of(mesh, faces)) {
    const double area = surface_area(mesh, patch);
    if (area < crumb * cavity_area)
      continue;
    const std::vector<Opening> rims = pool_of(mesh, patch).openings;
    const bool is_ring = rims.size() > 1 && rims[1].radius() > 0.4 * rims[0].radius();
    if (rims.empty() || is_ring || area > largest * cavity_area || norm(rims[0].area) < least_flatness * area)
      return {};
    areas.push_back(area);
  }
  return areas;
}

Cavity measure_cavity(const Mesh &mesh, const RayCaster &rays, Pool pool) {
  Cavity cavity{std::move(pool)};
  cavity.area = surface_area(mesh, cavity.faces);
  cavity.thickness = wall_thickness(mesh, rays, cavity.faces);
  for (const Index face : cavity.faces)
    cavity.lining[mesh.face_labels[face]].push_back(face);
  cavity.chief_label = std::ranges::max_element(cavity.lining, {}, [&](const auto &item) {
                         return surface_area(mesh, item.second);
                       })->first;
  for (const auto &[label, faces] : cavity.lining)
    if (auto discs = discs_of(mesh, faces, cavity.area); !discs.empty())
      cavity.plugs[label] = std::move(discs);
  return cavity;
}

} // namespace

double Part::area() const {
  double sum = exposed;
  for (const auto &neighbour : contact)
    sum += neighbour.second;
  return sum;
}

std::size_t Cavity::n_ports() const {
  std::size_t count = openings.size();
  for (const auto &plug : plugs)
    count += plug.second.size();
  return count;
}

std::map<int, Part> measure_parts(const Mesh &mesh) {
  const Element &element = Element::of_cells(mesh);
  const Connectivity neighbours = face_neighbours(mesh);
  const std::vector<double> volumes = cell_volumes(mesh);
  std::map<int, Part> parts;
  for (Index cell = 0; cell < mesh.cells.size(); ++cell) {
    Part &part = parts[mesh.cell_labels[cell]];
    part.volume += volumes[cell];
    for (int side = 0; side < neighbours.width; ++side) {
      const Index other = neighbours[cell][side];
      if (other != no_index && mesh.cell_labels[other] == mesh.cell_labels[cell])
        continue;
      (other == no_index ? part.exposed : part.contact[mesh.cell_labels[other]]) +=
          norm(side_area(mesh, element, cell, side));
      for (const int local : element.faces[side])
        part.border.push_back(mesh.cells[cell][local]);
    }
  }
  for (auto &[label, part] : parts) {
    std::ranges::sort(part.border);
    part.border.erase(std::unique(part.border.begin(), part.border.end()), part.border.end());
  }
  return parts;
}

Survey::Survey(Mesh solid) : mesh(std::move(solid)), parts(measure_parts(mesh)) {
  Boundary boundary = boundary_of(mesh);
  mesh.faces = std::move(boundary.faces);
  mesh.face_labels.clear();
  IndexSet all;
  for (const Index cell : boundary.cells) {
    all.push_back(static_cast<Index>(all.size()));
    mesh.face_labels.push_back(mesh.cell_labels[cell]);
  }

  const RayCaster rays(mesh);
  std::vector<int> cavity_of(all.size(), no_index);
  for (Pool &pool : find_pools(mesh, rays, all)) {
    for (const Index face : pool.faces)
      cavity_of[face] = static_cast<int>(cavities.size());
    cavities.push_back(measure_cavity(mesh, rays, std::move(pool)));
  }
  for (Cavity &cavity : cavities) // The wall of a neighbour may show in a septum, and is no plug.
    for (const Cavity &other : cavities)
      cavity.plugs.erase(other.chief_label);
  for (Cavity &cavity : cavities) {
    cavity.shared.resize(cavities.size());
    cavity.valved = cavity.shared;
    for (const Index face : cavity.faces) {
      const Index back = behind(mesh, rays, face).face;
      const int other = back == no_index ? no_index : cavity_of[back];
      if (other == no_index)
        continue;
      const int label = mesh.face_labels[face];
      cavity.shared[other] += norm(face_area(mesh, face));
      if (cavity.plugs.contains(label) && cavities[other].plugs.contains(label))
        cavity.valved[other] += norm(face_area(mesh, face));
    }
  }
}

bool mentions(std::string_view name, std::initializer_list<std::string_view> words) {
  std::string plain = " ";
  for (const unsigned char letter : name)
    plain += static_cast<char>(std::isalnum(letter) ? std::tolower(letter) : ' ');
  plain += ' ';
  return std::ranges::any_of(words, [&](std::string_view word) {
    return plain.find(word.size() > 2 ? std::string(word) : " " + std::string(word) + " ") !=
           std::string::npos;
  });
}

} // namespace heart_em
