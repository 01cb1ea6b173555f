#include "mesh/element.h"

#include <gtest/gtest.h>

namespace heart_em {
namespace {

const std::pair<int, int> kinds[] = {{2, 3}, {2, 6}, {2, 4}, {2, 9}, {3, 4}, {3, 10}, {3, 8}, {3, 27}};

TEST(Element, ShapeFunctionsAreOneAtTheirOwnNodeOnly) {
  for (const auto &[dimension, n] : kinds) {
    const Element &element = Element::find(dimension, n);
    for (int a = 0; a < n; ++a)
      for (int b = 0; b < n; ++b)
        EXPECT_NEAR(element.at(element.nodes[a]).values[b], a == b, 1e-14) << n;
  }
}

TEST(Element, QuadratureIntegratesPowersExactly) {
  for (const auto &[dimension, n] : kinds)
    for (int power = 1; power <= 5; ++power) {
      const Element &element = Element::find(dimension, n);
      double integral = 0;
      for (const ShapePoint &point : element.quadrature(power))
        integral += point.weight * std::pow(point.position[0], power);
      const double on_simplex = std::tgamma(power + 1) / std::tgamma(power + dimension + 1);
      EXPECT_NEAR(integral, element.is_simplex ? on_simplex : 1.0 / (power + 1), 1e-14) << n;
    }
}

TEST(Element, FacesEncloseTheCellAndFaceOutwards) {
  for (const int n : {4, 10, 8, 27}) {
    const Element &cell = Element::find(3, n);
    double flux = 0;
    for (const auto &face : cell.faces)
      for (const ShapePoint &point : Element::find(2, static_cast<int>(face.size())).quadrature(2)) {
        const Mat3 tangents = tangents_at(point, cell.nodes, face);
        flux += point.weight *
                dot(position_at(point, cell.nodes, face) + Vec3{1, 2, 3}, cross(tangents[0], tangents[1]));
      }
    EXPECT_NEAR(flux / 3, cell.is_simplex ? 1.0 / 6 : 1.0, 1e-13) << n;
  }
}

} // namespace
} // namespace heart_em
