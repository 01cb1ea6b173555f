#include "mesh_io/steps.h"

#include <fmt/format.h>
#include <set>

namespace heart_em {
namespace {

using Polygons = std::vector<std::vector<int>>;

/// The faces of a cell with so many corners, all turned alike.
const Polygons &faces_of(int n_corners) {
  static const std::map<int, Polygons> faces{
      {4, {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}},
      {5, {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}},
      {6, {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}},
      {8, {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}}};
  return faces.at(n_corners);
}

std::span<const Index> corners_of(std::span<const Index> cell) {
  return cell.first(kind_of(3, std::ssize(cell)).n_corners);
}

void for_each_face(std::span<const Index> corners, const auto &visit) {
  for (const std::vector<int> &local : faces_of(static_cast<int>(corners.size()))) {
    std::array<Index, 4> face{};
    std::ranges::transform(local, face.begin(), [&](int i) { return corners[i]; });
    visit(std::span<const Index>(face.data(), local.size()));
  }
}

/// Joins the cell's lowest point to the triangles of its faces. Since faces are cut about their lowest point
/// too, neighbours agree (Dompierre et al. 1999).
Connectivity tetrahedra_of(std::span<const Index> corners, std::span<const Vec3> points) {
  Connectivity triangles{3}, pieces{4};
  for_each_face(corners, [&](std::span<const Index> face) { append_triangles(face, triangles); });
  const Index apex = std::ranges::min(corners);
  double sum = 0;
  for (Index i = 0; i < triangles.size(); ++i)
    if (const auto t = triangles[i]; std::set{apex, t[0], t[1], t[2]}.size() == 4) {
      pieces.push_back({apex, t[0], t[1], t[2]});
      sum += volume(points, pieces[pieces.size() - 1]);
    }
  for (Index i = 0; sum < 0 && i < pieces.size(); ++i)
    std::swap(pieces[i][2], pieces[i][3]);
  return pieces;
}

/// Two triangles on a quadrilateral leave a slit if they meet at the diagonal that we do not cut along.
void check_no_slit(const RawMesh &raw, const Items &pieces) {
  std::map<std::pair<Index, Index>, Vec3> uncut;
  for (Index cell = 0; cell < raw.cells.size(); ++cell)
    for_each_face(corners_of(raw.cells[cell]), [&](std::span<const Index> face) {
      if (const auto k = std::ranges::min_element(face) - face.begin();
          face.size() == 4 && std::set<Index>(face.begin(), face.end()).size() == 4)
        uncut[std::minmax(face[(k + 1) % 4], face[(k + 3) % 4])] = centroid(raw.points, face);
    });
  for (Index i = 0; i < pieces.size(); ++i)
    for (const Index a : pieces[i])
      for (const Index b : pieces[i])
        if (const auto slit = a < b ? uncut.find({a, b}) : uncut.end(); slit != uncut.end())
          throw raw.error(
              fmt::format("two triangles meet a quadrilateral at {}. Join such cells by pyramids, or "
                          "save the mesh as tetrahedra.",
                          place_text(slit->second)));
}

/// Replaces the cells by `pieces`, whose rows are the cells that they come from.
void replace_cells(RawMesh &raw, Items pieces) {
  pieces.fields = std::move(raw.cells.fields);
  pieces.names = std::move(raw.cells.names);
  gather(pieces.fields, pieces.rows);
  raw.cells = std::move(pieces);
}

} // namespace

void append_triangles(std::span<const Index> polygon, Connectivity &triangles) {
  const std::size_t n = polygon.size();
  const std::size_t first = n == 3 ? 0 : std::ranges::min_element(polygon) - polygon.begin();
  for (std::size_t i = 1; i + 1 < n; ++i)
    triangles.push_back({polygon[first], polygon[(first + i) % n], polygon[(first + i + 1) % n]});
}

void cut_into_tetrahedra(RawMesh &raw) {
  Items pieces;
  for (Index cell = 0; cell < raw.cells.size(); ++cell) {
    const auto corners = corners_of(raw.cells[cell]);
    const Connectivity parts = corners.size() == 4 ? Connectivity{4, {corners.begin(), corners.end()}}
                                                   : tetrahedra_of(corners, raw.points);
    if (parts.size() == 0)
      throw raw.error(fmt::format("the cell at {} has no volume. Mesh the shape again.",
                                  place_text(centroid(raw.points, corners))));
    for (Index i = 0; i < parts.size(); ++i)
      pieces.add(parts[i], raw.cells.labels[cell], cell);
  }
  check_no_slit(raw, pieces);
  replace_cells(raw, std::move(pieces));
}

void make_uniform(RawMesh &raw) {
  std::array<Index, 28> with_points{};
  for (Index cell = 0; cell < raw.cells.size(); ++cell)
    ++with_points[raw.cells[cell].size()];
  const Index n_cells = raw.cells.size();
  if (std::ranges::any_of(std::array{4, 10, 8, 27}, [&](int n) { return with_points[n] == n_cells; }))
    return;
  if (const Index n_linear = with_points[4] + with_points[5] + with_points[6] + with_points[8];
      n_linear < n_cells)
    raw.note(fmt::format("kept only the corners of {} quadratic cells.", n_cells - n_linear));
  if (with_points[8] + with_points[20] + with_points[27] == n_cells) {
    Items linear;
    for (Index cell = 0; cell < n_cells; ++cell)
      linear.add(corners_of(raw.cells[cell]), raw.cells.labels[cell], cell);
    return replace_cells(raw, std::move(linear));
  }
  if (const Index n_others = n_cells - with_points[4] - with_points[10]; n_others > 0)
    raw.note(fmt::format("cut {} hexahedra, wedges or pyramids into tetrahedra.", n_others));
  cut_into_tetrahedra(raw);
}

} // namespace heart_em
