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

  const Connectivity rim_edges = rim_of(anatomy.mesh.faces, anatomy.surfaces.at(name));
  const std::set<Index> rim(rim_edges.points.begin(), rim_edges.points.end());
  rim_size_ = static_cast<double>(rim.size());
  for (const Index point : rim)
    if (const Index local = part.local_point(point); local >= 0 && local < part.n_owned)
      owned_rim_.push_back(local);

  if (has_lid && !rim.empty()) {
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

PressureSurface::Sums PressureSurface::measure(const std::vector<Vec3> &x) {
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
  Sums sums;
  for (std::size_t i = 0; i < points_.size(); ++i) {
    sums.moment += dot(x[points_[i]], loads_[i]);
    sums.area += loads_[i];
  }
  for (const Index point : owned_rim_)
    sums.rim_centre += x[point] / rim_size_;
  return sums;
}

void PressureSurface::finish(const Sums &total) {
  volume_ = (dot(total.rim_centre, total.area) - total.moment) / 3;
  for (const auto &[place, share] : lid_shares_)
    loads_[place] -= share * total.area;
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
