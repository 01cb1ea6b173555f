#include "anatomy/point_finder.h"
#include "proposal/measures.h"
#include "proposal/survey.h"

#include <numbers>
#include <set>

namespace heart_em {
namespace {

/// 1 for a ball, 0.8 for a cube, and about 0.4 for the wall of a ventricle.
double sphericity(double volume, double area) {
  return std::cbrt(36 * std::numbers::pi * volume * volume) / area;
}

/// The radius of the largest ball in each label.
std::map<int, double> depths_of(const Mesh &mesh, const std::map<int, Part> &parts) {
  constexpr Index most_samples = 50000;
  std::map<int, PointFinder> finders;
  std::map<int, double> depths;
  for (const auto &[label, part] : parts) {
    finders.try_emplace(label, mesh.points, part.border);
    depths[label] = part.thickness() / 2;
  }
  for (Index cell = 0; cell < mesh.cells.size(); cell += 1 + mesh.cells.size() / most_samples) {
    const int label = mesh.cell_labels[cell];
    const Vec3 &x = mesh.points[mesh.cells[cell][0]];
    depths[label] = std::max(depths[label], norm(mesh.points[finders.at(label).nearest(x)] - x));
  }
  return depths;
}

/// Blood pools and a bath are bulkier than the walls beside them.
std::map<int, std::string> find_fillings(const Mesh &mesh) {
  const std::map<int, Part> parts = measure_parts(mesh);
  std::map<int, double> depths = depths_of(mesh, parts);
  double volume = 0, exposed = 0;
  for (const auto &[label, part] : parts) {
    volume += part.volume;
    exposed += part.exposed;
  }
  std::map<int, std::string> idle;
  for (const auto &[label, part] : parts) {
    if (part.contact.empty())
      continue;
    const int cover =
        std::ranges::max_element(part.contact, {}, [](const auto &c) { return c.second; })->first;
    const bool is_bulky =
        depths[label] > 0.21 * std::cbrt(part.volume) && depths[label] > 1.5 * depths[cover];
    if (part.exposed > 0.99 * exposed && sphericity(volume, exposed) > 0.6 &&
        depths[label] > 1.5 * depths[cover])
      idle[label] = "a bath round the heart";
    else if (is_bulky && part.exposed < 0.35 * part.area() && part.volume > 0.1 * parts.at(cover).volume)
      idle[label] = "blood in a cavity";
  }
  return idle;
}

struct LoosePiece {
  std::set<int> labels;
  double volume = 0, area = 0;
  Vec3 centre;
  double radius = 0; ///< Of gyration.
};

std::vector<LoosePiece> loose_pieces(const Mesh &mesh) {
  const Pieces pieces = pieces_joined_by_points(mesh.cells, mesh.n_points(), [](Index) { return true; });
  const std::vector<double> volumes = cell_volumes(mesh);
  std::vector<LoosePiece> loose;
  for (const std::vector<Index> &cells : pieces.lists()) {
    LoosePiece &piece = loose.emplace_back();
    for (const Index cell : cells) {
      piece.labels.insert(mesh.cell_labels[cell]);
      piece.volume += volumes[cell];
      piece.centre += volumes[cell] * centroid(mesh.points, mesh.cells[cell]);
    }
    piece.centre = piece.centre / piece.volume;
    for (const Index cell : cells)
      piece.radius +=
          volumes[cell] * std::pow(norm(centroid(mesh.points, mesh.cells[cell]) - piece.centre), 2);
    piece.radius = std::sqrt(piece.radius / piece.volume);
  }
  Boundary boundary = boundary_of(mesh);
  const Mesh skin{mesh.points, {}, {}, std::move(boundary.faces)};
  for (Index face = 0; face < skin.faces.size(); ++face)
    loose[pieces.of_item[boundary.cells[face]]].area += norm(face_area(skin, face));
  return loose;
}

/// Labels that lie only in pieces which are apart from the heart: a sac round it, lumps and crumbs.
std::map<int, std::string> find_strays(const Mesh &mesh) {
  const std::vector<LoosePiece> pieces = loose_pieces(mesh);
  const double largest = std::ranges::max_element(pieces, {}, &LoosePiece::volume)->volume;
  const auto is_shell = [&](const LoosePiece &piece) {
    return piece.volume > 0.02 * largest && sphericity(piece.volume, piece.area) < 0.6;
  };
  if (std::ranges::none_of(pieces, is_shell))
    return {};
  std::map<int, std::string> idle;
  std::set<int> needed;
  for (const LoosePiece &piece : pieces) {
    const bool is_sac = is_shell(piece) && std::ranges::any_of(pieces, [&](const LoosePiece &inner) {
                          return is_shell(inner) && inner.radius < piece.radius &&
                                 norm(inner.centre - piece.centre) < 0.5 * piece.radius;
                        });
    for (const int label : piece.labels)
      if (is_sac || !is_shell(piece))
        idle[label] = is_sac ? "a loose sac round the heart" : "a loose lump";
      else
        needed.insert(label);
  }
  std::erase_if(idle, [&](const auto &item) { return needed.contains(item.first); });
  return idle;
}

} // namespace

std::map<int, std::string> find_idle_labels(const Mesh &mesh) {
  if (std::ranges::count(mesh.cell_labels, mesh.cell_labels[0]) == mesh.cells.size())
    return {};
  std::map<int, std::string> idle = find_fillings(mesh);
  idle.merge(
      find_strays(submesh(mesh, [&](Index cell) { return !idle.contains(mesh.cell_labels[cell]); }).mesh));
  return idle;
}

} // namespace heart_em
