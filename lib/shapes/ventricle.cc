#include "shapes/ventricle.h"

#include "base/error.h"
#include "mesh/element.h"
#include "shapes/bricks.h"

#include <algorithm>
#include <numbers>

namespace heart_em {

namespace {

using std::numbers::pi;
enum Label { wall = 1, endocardium, epicardium, base };

TruncatedEllipsoid shell_at(const VentricleShape &shape, double depth) {
  const auto between = [&](double TruncatedEllipsoid::*length) {
    return std::lerp(shape.endocardium.*length, shape.epicardium.*length, depth);
  };
  return {between(&TruncatedEllipsoid::short_semi_axis), between(&TruncatedEllipsoid::long_semi_axis),
          between(&TruncatedEllipsoid::base_height)};
}

/// The polar angle of the base, from the apex.
double base_angle(const TruncatedEllipsoid &shell) {
  return std::acos(-shell.base_height / shell.long_semi_axis);
}

/// Layers of bricks on the floor and the four sides of the open box [-1, 1] x [-1, 1] x [0, 1]. The floor
/// becomes a cap over the apex, as on a cubed sphere, so that no cell collapses there.
class Lattice {
public:
  Lattice(CellKind kind, int across, int up, int layers)
      : mesh(empty_mesh(kind)), counts_{across, across, up, layers} {
    add_panel({0, 0, 0, 0}, 1, 0);
    add_panel({0, 0, 0, 0}, 2, 1);
    add_panel({across, 0, 0, 0}, 1, 2);
    add_panel({0, 0, 0, 0}, 0, 2);
    add_panel({0, across, 0, 0}, 2, 0);
  }

  void make_quadratic() {
    Mesh through_wall = mesh;
    through_wall.points = depths;
    depths = quadratic_mesh(through_wall).points;
    mesh = quadratic_mesh(mesh);
  }

  Mesh mesh;                ///< Its points lie on the box, whatever their layer.
  std::vector<Vec3> depths; ///< The first component goes from 0 to 1 through the wall.

private:
  using Node = std::array<int, 4>;
  static constexpr int height = 2;
  static constexpr int layer = 3;

  Index point(const Node &node) {
    const auto [entry, is_new] = numbers_.try_emplace(node, mesh.n_points());
    if (is_new) {
      const auto fraction = [&](int axis) { return double(node[axis]) / counts_[axis]; };
      mesh.points.push_back({2 * fraction(0) - 1, 2 * fraction(1) - 1, fraction(height)});
      depths.push_back({fraction(layer), 0, 0});
    }
    return entry->second;
  }

  /// Axis `a` crossed with axis `b` points out of the box.
  void add_panel(Node node, int a, int b) {
    for (node[b] = 0; node[b] < counts_[b]; ++node[b])
      for (node[a] = 0; node[a] < counts_[a]; ++node[a])
        for (node[layer] = 0; node[layer] < counts_[layer]; ++node[layer])
          add_brick_at(node, {a, b, layer});
  }

  void add_brick_at(const Node &first, const std::array<int, 3> &axes) {
    Brick brick;
    for (int corner = 0; corner < 8; ++corner) {
      Node node = first;
      for (int i = 0; i < 3; ++i)
        node[axes[i]] += (corner >> i) & 1;
      brick[corner] = point(node);
    }
    add_brick(mesh, brick, wall);
    if (first[layer] == 0)
      add_side(mesh, brick, 4, endocardium);
    if (first[layer] == counts_[layer] - 1)
      add_side(mesh, brick, 5, epicardium);
    for (int i = 0; i < 2; ++i)
      if (axes[i] == height && first[height] == counts_[height] - 1)
        add_side(mesh, brick, 2 * i + 1, base);
  }

  Node counts_;
  std::map<Node, Index> numbers_;
};

/// `cap` is the share of the polar angle that the box's floor takes, in the middle of its edges.
Vec3 map_to_shell(const Vec3 &on_box, const TruncatedEllipsoid &shell, double cap) {
  const double x = std::tan(pi / 4 * on_box[0]);
  const double y = std::tan(pi / 4 * on_box[1]);
  const double share = std::lerp(cap * std::atan(std::hypot(x, y)) / (pi / 4), 1.0, on_box[2]);
  const double polar = share * base_angle(shell);
  const double azimuth = std::atan2(y, x);
  const double radius = shell.short_semi_axis * std::sin(polar);
  return {radius * std::cos(azimuth), radius * std::sin(azimuth), -shell.long_semi_axis * std::cos(polar)};
}

void check_unfolded(const Mesh &mesh) {
  const Element &element = Element::of_cells(mesh);
  for (const Vec3 &node : element.nodes) {
    const ShapePoint shape = element.at(node);
    for (Index c = 0; c < mesh.cells.size(); ++c)
      if (determinant(tangents_at(shape, mesh.points, mesh.cells[c])) <= 0)
        throw input_error(
            "The ventricle's cells fold over. Choose a smaller mesh size, fewer layers, or base "
            "heights that are closer to each other.");
  }
}

} // namespace

void TruncatedEllipsoid::declare(Section &section) {
  section.add("short_semi_axis", short_semi_axis, "m", positive, "The radius at the equator, z = 0.");
  section.add("long_semi_axis", long_semi_axis, "m", positive, "From the equator down to the apex.");
  section.add("base_height", base_height, "m", any_value, "The z of the cut.");
  section.add_check([this] {
    if (std::abs(base_height) >= long_semi_axis)
      throw setting_error("base_height", "misses the ellipsoid; keep it within long_semi_axis of zero.");
  });
}

void VentricleShape::declare(Section &section) {
  section.add_section("endocardium", endocardium, "The inner ellipsoid.");
  section.add_section("epicardium", epicardium, "The outer ellipsoid.");
  section.add("layers", layers, "", positive, "Cells through the wall. Without it, the mesh size decides.");
  declare_cell_kind(section, cells);
  section.add_check([this] {
    if (epicardium.short_semi_axis <= endocardium.short_semi_axis ||
        epicardium.long_semi_axis <= endocardium.long_semi_axis)
      throw setting_error("epicardium", "leaves no wall; make both semi-axes longer than the endocardium's.");
  });
}

LabelledMesh ventricle(const VentricleShape &shape, double size, int degree) {
  const TruncatedEllipsoid middle = shell_at(shape, 0.5);
  const double cap = std::min(0.5, pi / 4 / base_angle(middle));
  const auto count = [&](double length) { return std::max(1.0, std::round(length / size)); };
  const double across = 2 * count(pi / 4 * middle.short_semi_axis); // Even, for a point at the apex.
  const double up = count((1 - cap) * base_angle(middle) * middle.long_semi_axis);
  const double layers = shape.layers
                            ? *shape.layers
                            : count(shape.epicardium.short_semi_axis - shape.endocardium.short_semi_axis);
  check_cell_count(6 * across * (across + 4 * up) * layers, size);

  Lattice lattice(shape.cells, int(across), int(up), int(layers));
  if (degree == 2)
    lattice.make_quadratic();
  LabelledMesh result{std::move(lattice.mesh), {}};
  for (Index p = 0; p < result.mesh.n_points(); ++p)
    result.mesh.points[p] = map_to_shell(result.mesh.points[p], shell_at(shape, lattice.depths[p][0]), cap);
  check_unfolded(result.mesh);

  result.labels.regions = {{"LV", {wall}}};
  result.labels.surfaces = {
      {"LV", {endocardium}}, {surface::pericardium, {epicardium}}, {surface::base, {base}}};
  return result;
}

} // namespace heart_em
