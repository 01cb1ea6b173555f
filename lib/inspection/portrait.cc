#include "anatomy/heart_parts.h"
#include "inspection/canvas.h"
#include "inspection/inspection.h"
#include "mesh/element.h"
#include "mesh/topology.h"

#include <fmt/format.h>
#include <numbers>

namespace heart_em {
namespace {

constexpr int panel = 480, legend_width = 260, line_height = 20;
constexpr Colour grey{0.85, 0.85, 0.85};

/// Hues that stay apart however many there are.
Colour colour_of(int i) {
  const auto channel = [&](double phase) {
    return 0.6 + 0.38 * std::cos(2 * std::numbers::pi * (i / std::numbers::phi - phase));
  };
  return (i / 5 % 2 == 0 ? 1.0 : 0.75) * Colour{channel(0), channel(1.0 / 3), channel(2.0 / 3)};
}

struct View {
  std::string title;
  Vec3 towards, up; ///< The first points at the viewer.
  bool is_cut = false;
};

/// Faces to draw, each with the number of its colour or `no_index`.
struct Figure {
  std::vector<Vec3> points;
  Connectivity faces;
  std::vector<int> colours;
};

using PlaceFilter = std::function<bool(const Vec3 &)>;
/// What is left of an object where the filter holds.
using Subject = std::function<Figure(const PlaceFilter &)>;

class Portrait {
public:
  Portrait(std::span<const Vec3> points, const std::optional<HeartAxes> &axes, int n_rows)
      : canvas(3 * panel + legend_width, n_rows * panel) {
    for (const Vec3 &x : points)
      centre_ += x / static_cast<double>(points.size());
    for (int step = 1; step <= 30; ++step) // towards the centre of the smallest ball round the points
      centre_ += (farthest(points) - centre_) / (step + 3.0);
    pixels_per_metre_ = 0.47 * panel / norm(farthest(points) - centre_);
    on_cut_ = axes && axes->apex != axes->base ? 0.5 * (axes->apex + axes->base) : centre_;
    if (axes)
      views_ = {{"From the front", axes->anterior, axes->basal},
                {"From the base", axes->basal, axes->anterior},
                {"Cut open", axes->anterior, axes->basal, true}};
    else
      views_ = {{"From -y", {0, -1, 0}, {0, 0, 1}},
                {"From +z", {0, 0, 1}, {0, 1, 0}},
                {"From -y, cut open", {0, -1, 0}, {0, 0, 1}, true}};
  }

  /// Below those before it.
  void draw_row(const Subject &subject, const std::map<std::string, Vec3> &landmarks = {}) {
    ++row_;
    for (int column = 0; column < 3; ++column) {
      const View &view = views_[column];
      const Mat3 axes{{cross(view.up, view.towards), -view.up, view.towards}};
      const Vec3 corner{double(column * panel), double(row_ * panel), 0};
      const auto place = [&](const Vec3 &x) {
        return corner + Vec3{panel / 2.0, panel / 2.0, 0} + pixels_per_metre_ * (axes * (x - centre_));
      };
      draw_faces(subject([&](const Vec3 &x) { return !(view.is_cut && dot(x - on_cut_, view.towards) > 0); }),
                 place);
      for (const auto &[name, x] : landmarks)
        if (!canvas.hides(place(x) + Vec3{0, 0, 0.03 * panel}) &&
            !(view.is_cut && dot(x - on_cut_, view.towards) * pixels_per_metre_ > 0.03 * panel)) {
          canvas.disc(place(x), 3.5, {0, 0, 0});
          canvas.text(place(x) + Vec3{6, -8, 0}, name);
        }
      canvas.text(corner + Vec3{8, 6, 0}, view.title);
    }
  }

  /// Beside the last row.
  void draw_legend(const std::string &title, const std::vector<std::string> &entries) {
    constexpr int most_lines = panel / line_height - 2;
    Vec3 corner{3 * panel + 8, row_ * panel + 6.0, 0};
    canvas.text(corner, title);
    for (int i = 0; i < std::min<int>(most_lines, entries.size()); ++i) {
      corner[1] += line_height;
      canvas.disc(corner + Vec3{7, 8, 0}, 7, colour_of(i));
      canvas.text(corner + Vec3{20, 0, 0}, entries[i]);
    }
    if (entries.size() > most_lines)
      canvas.text(corner + Vec3{20, line_height, 0}, fmt::format("and {} more", entries.size() - most_lines));
  }

  Canvas canvas;

private:
  Vec3 farthest(std::span<const Vec3> points) const {
    return std::ranges::max(points, {}, [&](const Vec3 &x) { return norm(x - centre_); });
  }

  void draw_faces(const Figure &figure, const std::function<Vec3(const Vec3 &)> &place) {
    const Connectivity &faces = figure.faces;
    const int n_corners = Element::find(2, faces.width).n_corners;
    for (Index face = 0; face < faces.size(); ++face) {
      const auto corner = [&](int i) { return place(figure.points[faces[face][i]]); };
      for (int i = 2; i < n_corners; ++i)
        canvas.triangle({corner(0), corner(i - 1), corner(i)},
                        figure.colours[face] == no_index ? grey : colour_of(figure.colours[face]),
                        {true, i + 1 == n_corners, i == 2});
    }
  }

  Vec3 centre_, on_cut_;
  double pixels_per_metre_ = 0;
  std::vector<View> views_;
  int row_ = -1;
};

/// Gives the labels their colours in rising order, and returns their lines of the legend.
std::vector<std::string> number_colours(std::map<int, int> &colours,
                                        const std::function<std::string(int)> &name_of) {
  std::vector<std::string> entries;
  for (auto &[label, colour] : colours) {
    colour = static_cast<int>(entries.size());
    entries.push_back(fmt::format("{}  {}", label, name_of(label)));
  }
  return entries;
}

void draw_source(Portrait &picture, const SurfaceFile &source) {
  std::map<int, int> colours;
  for (const int label : source.labels)
    colours[label];
  const auto entries = number_colours(
      colours, [&](int label) { return source.names.contains(label) ? source.names.at(label) : ""; });
  picture.draw_row([&](const PlaceFilter &is_shown) {
    Figure figure{source.points, {3}};
    for (Index i = 0; i < source.triangles.size(); ++i)
      if (is_shown(centroid(source.points, source.triangles[i]))) {
        figure.faces.push_back(source.triangles[i]);
        figure.colours.push_back(colours.at(source.labels[i]));
      }
    return figure;
  });
  picture.draw_legend("Labels in the file", entries);
}

void draw_labels(Portrait &picture, const Mesh &mesh, const LabelMap &labels) {
  const auto is_kept = [&](Index cell) {
    return std::ranges::count(labels.drop, mesh.cell_labels[cell]) == 0;
  };
  std::map<int, int> colours;
  for (Index cell = 0; cell < mesh.cells.size(); ++cell)
    if (is_kept(cell))
      colours[mesh.cell_labels[cell]];
  const auto entries = number_colours(colours, [&](int label) { return meaning_of(label, labels.regions); });
  picture.draw_row([&](const PlaceFilter &is_shown) {
    const Submesh part = submesh(
        mesh, [&](Index cell) { return is_kept(cell) && is_shown(centroid(mesh.points, mesh.cells[cell])); });
    const Boundary boundary = boundary_of(part.mesh);
    Figure figure{part.mesh.points, boundary.faces};
    for (const Index cell : boundary.cells)
      figure.colours.push_back(colours.at(part.mesh.cell_labels[cell]));
    return figure;
  });
  picture.draw_legend("Labels of the cells that are kept", entries);
}

void draw_surfaces(Portrait &picture, const Anatomy &anatomy) {
  std::vector<int> colours(anatomy.mesh.faces.size(), no_index);
  std::vector<std::string> entries;
  for (const auto &[name, faces] : anatomy.surfaces) {
    for (const Index face : faces)
      colours[face] = static_cast<int>(entries.size());
    entries.push_back(name);
  }
  const Mesh &mesh = anatomy.mesh;
  const auto subject = [&](const PlaceFilter &is_shown) {
    const Submesh part =
        submesh(mesh, [&](Index cell) { return is_shown(centroid(mesh.points, mesh.cells[cell])); });
    Figure figure{part.mesh.points, boundary_of(part.mesh).faces};
    for (const Index i : match_faces(figure.faces, part.mesh.faces, part.mesh.n_points()))
      figure.colours.push_back(i == no_index ? no_index : colours[part.faces[i]]);
    return figure;
  };
  picture.draw_row(subject, anatomy.landmarks);
  picture.draw_legend("Surfaces, and landmarks", entries);
}

} // namespace

std::string portrait(const MeshFile &file, const Proposal &proposal, const SurfaceFile &source) {
  const Anatomy &anatomy = proposal.anatomy;
  const bool has_source = !source.points.empty(), has_mesh = !file.mesh.points.empty();
  const bool has_anatomy = !anatomy.regions.empty();
  std::vector<Vec3> points = has_anatomy ? anatomy.mesh.points : file.mesh.points;
  points.insert(points.end(), source.points.begin(), source.points.end());
  Portrait picture(points, has_anatomy ? HeartParts(anatomy).axes() : std::nullopt,
                   int(has_source) + int(has_mesh) + int(has_anatomy));
  if (has_source)
    draw_source(picture, source);
  if (has_mesh)
    draw_labels(picture, file.mesh, proposal.labels);
  if (has_anatomy)
    draw_surfaces(picture, anatomy);
  return picture.canvas.png();
}

} // namespace heart_em
