#include "mechanics/linear_terms.h"

#include "linear_algebra/vectors.h"

namespace heart_em {

LinearTerms::LinearTerms(const Subdomain &part, const Anatomy &anatomy, const MechanicsSettings &settings)
    : part_(part), materials_(settings.materials) {
  const Mesh &mesh = part.mesh;
  const int exact_degree = 2 * Element::of_cells(mesh).degree;
  cell_rule_ = Element::of_cells(mesh).quadrature(exact_degree);
  face_rule_ = Element::of_faces(mesh).quadrature(exact_degree);

  std::vector<std::span<const Index>> faces, cells;
  for (const auto &[name, support] : settings.supports)
    for (const Index f : part.local_faces(anatomy.surfaces.at(name))) {
      supported_faces_.emplace_back(f, &support);
      faces.push_back(mesh.faces[f]);
    }
  springs_ = BlockMatrix(Sparsity(mesh.n_points(), faces));
  cells.reserve(mesh.cells.size());
  for (Index c = 0; c < mesh.cells.size(); ++c)
    cells.push_back(mesh.cells[c]);
  mass_ = SymmetricMatrix<double>(Sparsity(mesh.n_points(), cells));
  assemble_supports();
}

void LinearTerms::set_reference(const std::vector<Vec3> &points) {
  reference_ = points;
  has_mass_ = false;
  rate_factor_ = 0;
  constant_.assign(points.size(), {});
  supports_ = springs_;
}

/// On the mesh as it was given. Normals that turned with the stress-free shape would make a stiff support
/// wrinkle that shape.
void LinearTerms::assemble_supports() {
  dashpots_ = springs_;
  for (const auto &[f, support] : supported_faces_) {
    const auto face = part_.mesh.faces[f];
    for (const ShapePoint &shape : face_rule_) {
      const Mat3 tangents = tangents_at(shape, part_.mesh.points, face);
      const Vec3 area = shape.weight * cross(tangents[0], tangents[1]);
      const Mat3 along = outer(area, normalized(area));
      const Mat3 across = norm(area) * Mat3::identity() - along;
      const Mat3 spring = support->normal_stiffness * along + support->tangential_stiffness * across;
      const Mat3 dashpot = support->normal_damping * along + support->tangential_damping * across;
      for (std::size_t a = 0; a < face.size(); ++a)
        for (std::size_t b = 0; b <= a; ++b) {
          springs_.add(face[a], face[b], shape.values[a] * shape.values[b] * spring);
          dashpots_.add(face[a], face[b], shape.values[a] * shape.values[b] * dashpot);
        }
    }
  }
}

void LinearTerms::assemble_mass() {
  std::fill(mass_.blocks.begin(), mass_.blocks.end(), 0.0);
  const std::vector<int> groups = materials_.groups_of(part_.cell_numbers, part_.regions);
  for (Index c = 0; c < part_.mesh.cells.size(); ++c) {
    const auto cell = part_.mesh.cells[c];
    const double density = materials_.of_group[groups[c]].density;
    for (const ShapePoint &shape : cell_rule_) {
      const double mass = density * shape.weight * determinant(tangents_at(shape, reference_, cell));
      for (std::size_t a = 0; a < cell.size(); ++a)
        for (std::size_t b = 0; b <= a; ++b)
          mass_.add(cell[a], cell[b], mass * shape.values[a] * shape.values[b]);
    }
  }
  has_mass_ = true;
}

void LinearTerms::set_motion(const RateFactors &factors, const Motion &previous, const Motion &earlier,
                             const BodyForce &force) {
  if (!has_mass_)
    assemble_mass();
  if (factors[0] != rate_factor_) {
    rate_factor_ = factors[0];
    for (std::size_t k = 0; k < supports_.blocks.size(); ++k)
      supports_.blocks[k] = springs_.blocks[k] + rate_factor_ * dashpots_.blocks[k];
  }

  // What the velocity and the acceleration would be at zero displacement.
  std::vector<Vec3> velocity(constant_.size()), acceleration(constant_.size());
  for (std::size_t i = 0; i < constant_.size(); ++i) {
    velocity[i] = factors[1] * previous.displacement[i] + factors[2] * earlier.displacement[i];
    acceleration[i] =
        factors[0] * velocity[i] + factors[1] * previous.velocity[i] + factors[2] * earlier.velocity[i];
    constant_[i] = {};
  }
  mass_.add_product(constant_, 1, acceleration);
  dashpots_.add_product(constant_, 1, velocity);

  for (Index c = 0; force && c < part_.mesh.cells.size(); ++c)
    for (const ShapePoint &shape : cell_rule_) {
      const auto cell = part_.mesh.cells[c];
      const Vec3 load = shape.weight * determinant(tangents_at(shape, reference_, cell)) *
                        force(position_at(shape, reference_, cell));
      for (std::size_t a = 0; a < cell.size(); ++a)
        constant_[cell[a]] -= shape.values[a] * load;
    }
}

void LinearTerms::add_forces(const std::vector<Vec3> &displacement, std::vector<Vec3> &residual) const {
  add_scaled(flat(residual), 1, flat(constant_));
  supports_.add_product(residual, 1, displacement);
  if (rate_factor_ != 0)
    mass_.add_product(residual, square(rate_factor_), displacement);
}

void LinearTerms::add_tangent(BlockMatrix &matrix) const {
  supports_.for_each([&](Index row, Index column, const Mat3 &block) { matrix.add(row, column, block); });
  mass_.for_each([&](Index row, Index column, double mass) {
    matrix.add(row, column, square(rate_factor_) * mass * Mat3::identity());
  });
}

} // namespace heart_em
