#include "mesher/delaunay.h"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Labeled_mesh_domain_3.h>
#include <CGAL/Mesh_complex_3_in_triangulation_3.h>
#include <CGAL/Mesh_criteria_3.h>
#include <CGAL/Mesh_domain_with_polyline_features_3.h>
#include <CGAL/Mesh_triangulation_3.h>
#include <CGAL/make_mesh_3.h>
#include <algorithm>
#include <unordered_map>

namespace heart_em {

namespace {

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Point = Kernel::Point_3;
using Domain = CGAL::Mesh_domain_with_polyline_features_3<CGAL::Labeled_mesh_domain_3<Kernel>>;
using Triangulation = CGAL::Mesh_triangulation_3<Domain>::type;
using Complex =
    CGAL::Mesh_complex_3_in_triangulation_3<Triangulation, Domain::Corner_index, Domain::Curve_index>;
using Criteria = CGAL::Mesh_criteria_3<Triangulation>;
namespace option = CGAL::parameters;

Point to_point(const Vec3 &x) {
  return {x[0], x[1], x[2]};
}

Vec3 to_vector(const Point &p) {
  return {p.x(), p.y(), p.z()};
}

struct CellRadius {
  using FT = double;
  using Point_3 = Point;
  using Index = Domain::Index;
  const DelaunayProblem *problem;

  double operator()(const Point &, int, const Index &index) const {
    const int *domain = boost::get<int>(&index);
    return domain != nullptr && *domain != DelaunayProblem::solid ? problem->radius : problem->cell_radius;
  }
};

Criteria criteria_of(const DelaunayProblem &problem) {
  return {Criteria::Edge_criteria(problem.crease_edge),
          Criteria::Facet_criteria(problem.face_angle, problem.face_radius, problem.face_distance,
                                   CGAL::FACET_VERTICES_ON_SAME_SURFACE_PATCH),
          Criteria::Cell_criteria(problem.cell_radius_per_edge, CellRadius{&problem})};
}

void add_creases(Domain &domain, const DelaunayProblem &problem) {
  std::vector<std::vector<Point>> lines;
  for (const auto &crease : problem.creases)
    std::ranges::transform(crease, std::back_inserter(lines.emplace_back()), to_point);
  domain.add_features(lines.begin(), lines.end());
}

void insert_first_points(Complex &complex, const Domain &domain, const DelaunayProblem &problem) {
  Triangulation::Vertex_handle last;
  for (const InterfacePoint &point : problem.first_points) {
    const auto vertex =
        complex.triangulation().insert(Triangulation::Weighted_point(to_point(point.position)), last);
    if (vertex == Triangulation::Vertex_handle())
      continue;
    const auto [low, high] = std::minmax(point.domains[0], point.domains[1]);
    complex.set_dimension(vertex, 2);
    complex.set_index(vertex, domain.index_from_surface_patch_index({low, high}));
    last = vertex;
  }
}

Mesh to_mesh(const Complex &complex) {
  Mesh mesh;
  std::unordered_map<const void *, Index> numbers;
  for (auto cell = complex.cells_in_complex_begin(); cell != complex.cells_in_complex_end(); ++cell) {
    for (int corner = 0; corner < 4; ++corner) {
      const auto &vertex = *cell->vertex(corner);
      const auto [entry, is_new] = numbers.try_emplace(&vertex, mesh.n_points());
      if (is_new)
        mesh.points.push_back(to_vector(vertex.point().point()));
      mesh.cells.points.push_back(entry->second);
    }
    mesh.cell_labels.push_back(cell->subdomain_index());
  }
  return mesh;
}

} // namespace

Mesh delaunay_mesh(const DelaunayProblem &problem) {
  CGAL::get_default_random() = CGAL::Random(problem.seed);
  CGAL::Random random(problem.seed);
  const auto domain_at = [&problem](const Point &p) { return problem.domain_at(to_vector(p)); };
  Domain domain(
      option::function = domain_at,
      option::bounding_object = Kernel::Sphere_3(to_point(problem.centre), CGAL::square(problem.radius)),
      option::relative_error_bound = 0.005 * problem.face_radius / problem.radius, option::p_rng = &random);
  const Criteria criteria = criteria_of(problem);

  Complex complex;
  if (!problem.creases.empty()) {
    add_creases(domain, problem);
    CGAL::Mesh_3::internal::init_c3t3_with_features(complex, domain, criteria);
  }
  insert_first_points(complex, domain, problem);

  CGAL::Mesh_3::Mesher_3<Complex, Criteria, Domain> mesher(
      complex, domain, criteria, CGAL::FACET_VERTICES_ON_SURFACE, problem.most_points);
  mesher.refine_mesh();
  if (complex.triangulation().number_of_vertices() >= problem.most_points)
    return {};

  // A time limit of 0 is none, so that the result does not depend on the machine's speed.
  CGAL::exude_mesh_3(complex, option::time_limit = 0, option::sliver_bound = problem.exude_below);
  return to_mesh(complex);
}

} // namespace heart_em
