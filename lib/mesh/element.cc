#include "mesh/element.h"

#include <algorithm>
#include <array>
#include <deal.II/base/polynomial.h>
#include <deal.II/base/polynomials_barycentric.h>
#include <deal.II/base/quadrature_lib.h>
#include <map>
#include <stdexcept>

namespace heart_em {
namespace {

using CornerSets = std::vector<std::vector<int>>;

/// VTK's numbering of a reference cell. Each further point of the quadratic element is a mean of corners.
struct Numbering {
  int dimension;
  bool is_simplex;
  std::vector<Vec3> corners;
  CornerSets further_points;
  CornerSets faces;
};

const Numbering triangle{2, true, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1}, {1, 2}, {2, 0}}, {}};
const Numbering quadrilateral{2,
                              false,
                              {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}},
                              {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 1, 2, 3}},
                              {}};
const Numbering tetrahedron{3,
                            true,
                            {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                            {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}},
                            {{1, 2, 3}, {0, 3, 2}, {0, 1, 3}, {0, 2, 1}}};
// clang-format off
const Numbering hexahedron{
    3, false,
    {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}},
    {{0, 1}, {1, 2}, {2, 3}, {3, 0}, {4, 5}, {5, 6}, {6, 7}, {7, 4}, {0, 4}, {1, 5}, {2, 6}, {3, 7},
     {0, 4, 7, 3}, {1, 2, 6, 5}, {0, 1, 5, 4}, {3, 7, 6, 2}, {0, 3, 2, 1}, {4, 5, 6, 7},
     {0, 1, 2, 3, 4, 5, 6, 7}},
    {{0, 4, 7, 3}, {1, 2, 6, 5}, {0, 1, 5, 4}, {3, 7, 6, 2}, {0, 3, 2, 1}, {4, 5, 6, 7}}};
// clang-format on

const Numbering &numbering_of(int dimension, bool is_simplex) {
  if (dimension == 2)
    return is_simplex ? triangle : quadrilateral;
  return is_simplex ? tetrahedron : hexahedron;
}

template <int dim>
dealii::Point<dim> to_point(const Vec3 &x) {
  dealii::Point<dim> point;
  for (int i = 0; i < dim; ++i)
    point[i] = x[i];
  return point;
}

/// deal.II numbers the points of simplices as VTK does.
template <int dim>
std::function<ShapePoint(const Vec3 &)> simplex_shapes(int degree) {
  return [basis = dealii::BarycentricPolynomials<dim>::get_fe_p_basis(degree)](const Vec3 &x) {
    ShapePoint shape{x, 0, std::vector<double>(basis.n()), std::vector<Vec3>(basis.n())};
    for (unsigned a = 0; a < basis.n(); ++a) {
      shape.values[a] = basis.compute_value(a, to_point<dim>(x));
      const auto gradient = basis.compute_grad(a, to_point<dim>(x));
      for (int i = 0; i < dim; ++i)
        shape.gradients[a][i] = gradient[i];
    }
    return shape;
  };
}

std::function<ShapePoint(const Vec3 &)> tensor_product_shapes(const Element &element) {
  return [basis = dealii::Polynomials::LagrangeEquidistant::generate_complete_basis(element.degree),
          nodes = element.nodes, degree = element.degree, dimension = element.dimension](const Vec3 &x) {
    ShapePoint shape{x};
    for (const Vec3 &node : nodes) {
      double factor[3][2] = {{1, 0}, {1, 0}, {1, 0}}; // value and slope along each axis
      for (int i = 0; i < dimension; ++i)
        basis[std::lround(node[i] * degree)].value(x[i], 1, factor[i]);
      shape.values.push_back(factor[0][0] * factor[1][0] * factor[2][0]);
      shape.gradients.push_back({factor[0][1] * factor[1][0] * factor[2][0],
                                 factor[0][0] * factor[1][1] * factor[2][0],
                                 factor[0][0] * factor[1][0] * factor[2][1]});
    }
    return shape;
  };
}

Element make_element(const Numbering &numbering, int degree) {
  Element element{
      numbering.dimension, numbering.is_simplex, degree, static_cast<int>(numbering.corners.size()),
      numbering.corners,   numbering.faces};
  if (degree == 2) {
    for (const auto &corners : numbering.further_points)
      element.nodes.push_back(centroid(numbering.corners, corners));
    for (auto &face : element.faces)
      for (auto corners : numbering_of(2, element.is_simplex).further_points) {
        for (int &corner : corners)
          corner = face[corner];
        const auto node =
            std::find(element.nodes.begin(), element.nodes.end(), centroid(element.nodes, corners));
        face.push_back(static_cast<int>(node - element.nodes.begin()));
      }
  }
  if (element.is_simplex)
    element.at = element.dimension == 2 ? simplex_shapes<2>(degree) : simplex_shapes<3>(degree);
  else
    element.at = tensor_product_shapes(element);
  return element;
}

template <int dim>
std::vector<ShapePoint> tabulate(const Element &element, int exact_degree) {
  const unsigned per_direction = exact_degree / 2 + 1;
  dealii::Quadrature<dim> rule = dealii::QGauss<dim>(per_direction);
  if (element.is_simplex && exact_degree == 2)
    rule = dealii::QWitherdenVincentSimplex<dim>(1, false);
  else if (element.is_simplex)
    rule = dealii::QWitherdenVincentSimplex<dim>(per_direction);
  std::vector<ShapePoint> points;
  for (unsigned q = 0; q < rule.size(); ++q) {
    Vec3 x;
    for (int i = 0; i < dim; ++i)
      x[i] = rule.point(q)[i];
    points.push_back(element.at(x));
    points.back().weight = rule.weight(q);
  }
  return points;
}

} // namespace

const Element &Element::find(int dimension, int n_points) {
  static const std::vector<Element> elements = [] {
    std::vector<Element> all;
    for (const Numbering *numbering : {&triangle, &quadrilateral, &tetrahedron, &hexahedron})
      for (const int degree : {1, 2})
        all.push_back(make_element(*numbering, degree));
    return all;
  }();
  for (const Element &element : elements)
    if (element.dimension == dimension && element.n_points() == n_points)
      return element;
  throw std::logic_error("no element has " + std::to_string(n_points) + " points");
}

std::vector<ShapePoint> Element::quadrature(int exact_degree) const {
  return dimension == 2 ? tabulate<2>(*this, exact_degree) : tabulate<3>(*this, exact_degree);
}

Mesh quadratic_mesh(const Mesh &linear) {
  Mesh mesh{linear.points, {}, linear.cell_labels, {}, linear.face_labels};
  std::map<std::vector<Index>, Index> point_between;
  const auto elevate = [&](const Connectivity &items, const Element &element) {
    const CornerSets &further = numbering_of(element.dimension, element.is_simplex).further_points;
    Connectivity result{items.width + static_cast<int>(further.size())};
    for (Index i = 0; i < items.size(); ++i) {
      result.push_back(items[i]);
      for (std::vector<Index> corners : further) {
        for (Index &corner : corners)
          corner = items[i][corner];
        std::sort(corners.begin(), corners.end());
        const auto [entry, is_new] = point_between.try_emplace(corners, mesh.n_points());
        if (is_new)
          mesh.points.push_back(centroid(linear.points, corners));
        result.points.push_back(entry->second);
      }
    }
    return result;
  };
  const Element &cell = Element::of_cells(linear);
  mesh.cells = elevate(linear.cells, cell);
  mesh.faces = elevate(linear.faces, Element::find(2, static_cast<int>(cell.faces[0].size())));
  return mesh;
}

} // namespace heart_em
