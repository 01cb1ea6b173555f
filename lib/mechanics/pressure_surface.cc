#include "mechanics/pressure_surface.h"

#include "mesh/topology.h"

#include <set>

namespace heart_em {
namespace {

/// The matrix of the cross product with v.
Mat3 cross_matrix(const Vec3 &v) {
  return {{{0, -v[2], v[1]}, {v[2], 0, -v[0]}, {-v[1], v[0], 0}}};
}

} // namespace

PressureSurface::PressureSurface(const Subdomain &part, const Anatomy &anatomy, const std::string &name,
                                 bool has_lid)
    : faces_{part.mesh.faces.width}, places_{part.mesh.faces.width} {
  const Element &element = Element::of_faces(part.mesh);
  rule_ = element.quadrature(element.is_simplex ? 3 * element.degree - 2 : 3 * element.degree - 1);
  std::vector<Index> place_of(part.mesh.n_points(), -1);
  const auto place = [&](Index point) {
    if (place_of[point] < 0) {
      place_of[point] = static_cast<Index>(points_.size());
      points_.push_back(point);
    }
    return place_of[point];
  };
  for (const Index f : part.local_faces(anatomy.surfaces.at(name))) {
    faces_.push_back(part.mesh.faces[f]);
    for (const Index point : part.mesh.faces[f])
      places_.points.push_back(place(point));
  }

  find_rims(part, anatomy, name);
  if (has_lid && !rims_.empty()) {
    double area = 0;
    for (const Index f : part.local_faces(anatomy.surfaces.at(surface::base)))
      for (const ShapePoint &shape : rule_) {
        const Mat3 tangents = tangents_at(shape, part.mesh.points, part.mesh.faces[f]);
        const double weight = shape.weight * norm(cross(tangents[0], tangents[1]));
        area += weight;
        for (int a = 0; a < faces_.width; ++a)
          lid_shares_.emplace_back(place(part.mesh.faces[f][a]), weight * shape.values[a]);
      }
    area = part.ranks.sum(area);
    for (auto &share : lid_shares_)
      share.second /= area;
  }
  loads_.resize(points_.size());
}

void PressureSurface::find_rims(const Subdomain &part, const Anatomy &anatomy, const std::string &name) {
  const Connectivity edges = rim_of(anatomy.mesh.faces, anatomy.surfaces.at(name));
  if (edges.size() == 0)
    return;
  const Connectivity local_edges = rim_of(part.mesh.faces, part.local_faces(anatomy.surfaces.at(name)));
  std::set<std::pair<Index, Index>> is_here;
  for (Index edge = 0; edge < local_edges.size(); ++edge)
    is_here.emplace(local_edges[edge][0], local_edges[edge][1]);

  for (const auto &loop :
       pieces_joined_by_points(edges, anatomy.mesh.n_points(), [](Index) { return true; }).lists()) {
    Rim &rim = rims_.emplace_back();
    std::set<Index> points;
    for (const Index edge : loop) {
      points.insert(edges[edge].begin(), edges[edge].end());
      if (const std::pair ends{part.local_point(edges[edge][0]), part.local_point(edges[edge][1])};
          is_here.contains(ends))
        rim.edges.push_back(ends);
    }
    rim.n_points = static_cast<double>(points.size());
    for (const Index point : points)
      if (const Index local = part.local_point(point); local >= 0 && local < part.n_owned)
        rim.owned_points.push_back(local);
  }
}

void PressureSurface::measure(const std::vector<Vec3> &x, std::vector<Sums> &sums) {
  std::fill(loads_.begin(), loads_.end(), Vec3());
  for (Index f = 0, n = faces_.size(); f < n; ++f) {
    if (faces_.width == 3) {
      const Vec3 third = 1.0 / 3 * area_vector(x, faces_[f]);
      for (int a = 0; a < 3; ++a)
        loads_[places_[f][a]] += third;
      continue;
    }
    for (const ShapePoint &shape : rule_) {
      const Mat3 tangents = tangents_at(shape, x, faces_[f]);
      const Vec3 area = shape.weight * cross(tangents[0], tangents[1]);
      for (int a = 0; a < faces_.width; ++a)
        loads_[places_[f][a]] += shape.values[a] * area;
    }
  }
  Sums &whole = sums.emplace_back();
  for (std::size_t i = 0; i < points_.size(); ++i) {
    whole.moment += dot(x[points_[i]], loads_[i]);
    whole.area += loads_[i];
  }
  for (const Rim &rim : rims_) {
    Sums &fan = sums.emplace_back();
    for (const Index point : rim.owned_points)
      fan.centre += x[point] / rim.n_points;
    for (const auto &[from, to] : rim.edges)
      fan.area += 0.5 * cross(x[from], x[to]);
  }
}

void PressureSurface::finish(std::span<const Sums> &totals) {
  const Sums &whole = totals[0];
  const auto fans = totals.subspan(1, rims_.size());
  totals = totals.subspan(1 + rims_.size());
  // The fans have straight edges. Measuring from one of them keeps rigid motion free of volume on curved
  // rims.
  const Vec3 origin = fans.empty() ? Vec3() : fans[0].centre;
  volume_ = (dot(origin, whole.area) - whole.moment) / 3;
  for (const Sums &fan : fans)
    volume_ += dot(fan.centre - origin, fan.area) / 3;
  for (const auto &[place, share] : lid_shares_)
    loads_[place] -= share * whole.area;
}

void PressureSurface::add_load(double pressure, std::vector<Vec3> &residual) const {
  for (std::size_t i = 0; i < points_.size(); ++i)
    residual[points_[i]] += pressure * loads_[i];
}

double PressureSurface::volume_change(const std::vector<Vec3> &displacement) const {
  double change = 0;
  for (std::size_t i = 0; i < points_.size(); ++i)
    change -= dot(displacement[points_[i]], loads_[i]);
  return change;
}

void PressureSurface::add_tangent(double pressure, const std::vector<Vec3> &x, BlockMatrix &matrix) const {
  for (Index f = 0; f < faces_.size(); ++f)
    for (const ShapePoint &shape : rule_) {
      const Mat3 tangents = tangents_at(shape, x, faces_[f]);
      const auto turn = [&](int a) {
        return shape.gradients[a][1] * tangents[0] - shape.gradients[a][0] * tangents[1];
      };
      for (int a = 0; a < faces_.width; ++a)
        for (int b = 0; b < a; ++b)
          matrix.add(faces_[f][a], faces_[f][b],
                     pressure * shape.weight / 2 *
                         cross_matrix(shape.values[a] * turn(b) - shape.values[b] * turn(a)));
    }
}

} // namespace heart_em
