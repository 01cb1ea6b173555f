#include "mechanics/solid.h"

#include "linear_algebra/vectors.h"

#include <set>

namespace heart_em {
namespace {

/// The cheaper four-point rule lets quadratic tetrahedra fold up unseen between its points.
std::vector<ShapePoint> stress_quadrature(const Element &element) {
  return element.quadrature(element.n_points() == 4 ? 1 : 2 * element.degree);
}

std::vector<const Material *> materials_of(const Subdomain &part, const Materials &materials) {
  std::vector<const Material *> result(part.regions.size());
  std::ranges::transform(materials.groups_of(part.cell_numbers, part.regions), result.begin(),
                         [&](int group) { return &materials.of_group[group]; });
  return result;
}

/// Keeps the fibre's direction and the plane of fibre and sheet.
Mat3 orthonormalized(const Mat3 &frame) {
  const Vec3 fibre = normalized(frame[axis::fibre]);
  const Vec3 normal = normalized(cross(fibre, frame[axis::sheet]));
  return {{fibre, cross(normal, fibre), normal}};
}

} // namespace

Body::Body(Anatomy whole, const std::function<Mat3(const Vec3 &, Region)> &frame_at)
    : anatomy(std::move(whole)) {
  const Mesh &mesh = anatomy.mesh;
  const std::vector<ShapePoint> rule = stress_quadrature(Element::of_cells(mesh));
  for (Index c = 0; c < mesh.cells.size(); ++c)
    for (const ShapePoint &shape : rule)
      frames.push_back(frame_at(position_at(shape, mesh.points, mesh.cells[c]), anatomy.regions[c]));
}

Solid::Solid(const Communicator &ranks, const Body &body, MechanicsSettings settings,
             const std::vector<LoadedSurface> &surfaces)
    : settings_(std::move(settings)), part_(ranks, body.anatomy),
      rule_(stress_quadrature(Element::of_cells(body.anatomy.mesh))),
      kernel_(part_.mesh.cells, materials_of(part_, settings_.materials), static_cast<int>(rule_.size())),
      mean_dilatation_(part_, settings_.materials.of_group,
                       settings_.materials.groups_of(part_.cell_numbers, part_.regions)),
      linear_terms_(part_, body.anatomy, settings_) {
  for (const LoadedSurface &surface : surfaces)
    surfaces_.emplace_back(part_, body.anatomy, surface.name, surface.has_lid);
  find_fixed(body.anatomy);
  if (body.frames.size() != body.anatomy.regions.size() * rule_.size())
    throw std::logic_error("the fibres belong to another quadrature rule");
  const Mesh &mesh = part_.mesh;
  for (Index c = 0; c < mesh.cells.size(); ++c)
    for (std::size_t q = 0; q < rule_.size(); ++q)
      frames_in_cells_.push_back(body.frames[part_.cell_numbers[c] * rule_.size() + q] *
                                 inverse(tangents_at(rule_[q], mesh.points, mesh.cells[c])));
  weights_.resize(frames_in_cells_.size());
  if (!set_reference(mesh.points))
    throw std::logic_error("the mechanics mesh has an inverted cell");
  deform(std::vector<Vec3>(mesh.n_points()));
}

void Solid::find_fixed(const Anatomy &anatomy) {
  std::set<std::pair<Index, int>> fixed;
  for (const auto &[name, support] : settings_.supports)
    for (const std::string &component : support.fixed)
      for (const Index f : anatomy.surfaces.at(name))
        for (const Index point : anatomy.mesh.faces[f])
          if (part_.local_point(point) >= 0)
            fixed.emplace(part_.local_point(point), component[0] - 'x');
  fixed_.assign(fixed.begin(), fixed.end());
}

std::vector<Vec3> Solid::positions(const std::vector<Vec3> &displacement) const {
  std::vector<Vec3> result = reference_;
  add_scaled(flat(result), 1, flat(displacement));
  return result;
}

bool Solid::set_reference(std::vector<Vec3> points) {
  reference_ = std::move(points);
  const Connectivity &cells = part_.mesh.cells;
  std::vector<Vec3> gradients;
  gradients.reserve(weights_.size() * cells.width);
  std::vector<double> volumes(cells.size());
  bool is_inverted = false;
  for (std::size_t q = 0; q < weights_.size(); ++q) {
    const auto c = static_cast<Index>(q / rule_.size());
    const ShapePoint &shape = rule_[q % rule_.size()];
    const Mat3 tangents = tangents_at(shape, reference_, cells[c]);
    weights_[q] = shape.weight * determinant(tangents);
    is_inverted = is_inverted || !(weights_[q] > 0);
    volumes[c] += weights_[q];
    const Mat3 to_frame = orthonormalized(frames_in_cells_[q] * tangents) * inverse(tangents);
    for (const Vec3 &gradient : shape.gradients)
      gradients.push_back(to_frame * gradient);
  }
  kernel_.set_geometry(weights_, gradients);
  mean_dilatation_.set_reference(volumes);
  linear_terms_.set_reference(reference_);
  return !part_.ranks.any(is_inverted);
}

void Solid::set_motion(const RateFactors &factors, const Motion &previous, const Motion &earlier,
                       const LinearTerms::BodyForce &force) {
  linear_terms_.set_motion(factors, previous, earlier, force);
  kernel_.set_strain_rate(factors, positions(previous.displacement), positions(earlier.displacement));
}

double Solid::least_J(const std::vector<Vec3> &displacement) const {
  std::vector<double> stretches(weights_.size());
  return kernel_.fibre_stretches(positions(displacement), stretches);
}

void Solid::deform(const std::vector<Vec3> &displacement) {
  displacement_ = displacement;
  positions_ = positions(displacement);
  if (mean_dilatation_.is_used()) {
    std::vector<double> volumes(part_.mesh.cells.size());
    kernel_.cell_volumes(positions_, volumes);
    kernel_.set_mean_stress(mean_dilatation_.update(volumes));
  }
  std::vector<PressureSurface::Sums> sums;
  for (PressureSurface &surface : surfaces_)
    surface.measure(positions_, sums);
  part_.ranks.sum({reinterpret_cast<double *>(sums.data()),
                   sums.size() * sizeof(PressureSurface::Sums) / sizeof(double)});
  std::span<const PressureSurface::Sums> totals = sums;
  for (PressureSurface &surface : surfaces_)
    surface.finish(totals);
}

bool Solid::residual(std::span<const double> pressures, std::vector<Vec3> &forces) const {
  forces.assign(positions_.size(), {});
  const double least_J = kernel_.add_forces(positions_, forces);
  linear_terms_.add_forces(displacement_, forces);
  for (std::size_t i = 0; i < surfaces_.size(); ++i)
    surfaces_[i].add_load(pressures[i], forces);
  zero_fixed(forces);
  return least_J > 0;
}

Sparsity Solid::sparsity() const {
  std::vector<std::span<const Index>> cliques = mean_dilatation_.cliques();
  for (Index c = 0; c < part_.mesh.cells.size(); ++c)
    cliques.push_back(part_.mesh.cells[c]);
  return {part_.mesh.n_points(), cliques};
}

void Solid::tangent(std::span<const double> pressures, BlockMatrix &matrix, Tangent kind) const {
  const Connectivity &cells = part_.mesh.cells;
  std::fill(matrix.blocks.begin(), matrix.blocks.end(), Mat3());
  std::vector<Vec3> volume_slopes(cells.points.size());
  kernel_.stiffness(
      positions_, kind, [&](Index c, std::span<const Mat3> blocks, std::span<const Vec3> slopes) {
        const Mat3 *block = blocks.data();
        for (int a = 0; a < cells.width; ++a)
          for (int b = 0; b <= a; ++b)
            matrix.add(cells[c][a], cells[c][b], *block++);
        std::copy(slopes.begin(), slopes.end(), volume_slopes.begin() + std::ptrdiff_t(c) * cells.width);
      });
  mean_dilatation_.add_tangent(volume_slopes, matrix);
  linear_terms_.add_tangent(matrix);
  for (std::size_t i = 0; i < surfaces_.size() && kind != Tangent::inverse; ++i)
    surfaces_[i].add_tangent(pressures[i], positions_, matrix);

  std::vector<Vec3> is_free(positions_.size(), {1, 1, 1});
  zero_fixed(is_free);
  const Sparsity &pattern = matrix.sparsity;
  for (Index row = 0; row < pattern.n_points(); ++row)
    for (Index k = pattern.starts[row]; k < pattern.starts[row + 1]; ++k)
      for (int i = 0; i < 3; ++i)
        for (int j = 0; j < 3; ++j)
          matrix.blocks[k][i][j] *= is_free[row][i] * is_free[pattern.columns[k]][j];
  for (const auto &[point, i] : fixed_)
    matrix.blocks[pattern.starts[point]][i][i] = 1;
}

void Solid::zero_fixed(std::vector<Vec3> &vector) const {
  for (const auto &[point, i] : fixed_)
    vector[point][i] = 0;
}

double Solid::fibre_stretches(std::vector<double> &stretches) const {
  stretches.resize(weights_.size());
  return kernel_.fibre_stretches(positions_, stretches);
}

std::vector<Vec3> Solid::cell_fibres() const {
  const Mesh &mesh = part_.mesh;
  std::vector<Vec3> fibres(mesh.cells.size());
  for (Index c = 0; c < mesh.cells.size(); ++c)
    fibres[c] =
        (frames_in_cells_[c * rule_.size()] * tangents_at(rule_[0], mesh.points, mesh.cells[c]))[axis::fibre];
  return fibres;
}

std::vector<CellMeans> Solid::cell_means() const {
  std::vector<Mat3> deformations(weights_.size()), stresses(weights_.size());
  kernel_.states(positions_, deformations, stresses);
  std::vector<CellMeans> states(part_.mesh.cells.size());
  for (std::size_t c = 0, q = 0; c < states.size(); ++c) {
    CellMeans sum;
    double volume = 0;
    for (const ShapePoint &shape : rule_) {
      const Mat3 tangents = tangents_at(shape, reference_, part_.mesh.cells[static_cast<Index>(c)]);
      const Strain<double> strain(deformations[q] * orthonormalized(frames_in_cells_[q] * tangents));
      sum.green_strain += weights_[q] * strain.green();
      sum.cauchy_stress += weights_[q] * (stresses[q] * transpose(deformations[q]));
      sum.fibre_stretch += weights_[q] * norm(transpose(deformations[q])[axis::fibre]);
      sum.J += weights_[q] * strain.J;
      volume += weights_[q++];
    }
    states[c] = {1 / volume * sum.green_strain, 1 / sum.J * sum.cauchy_stress, sum.fibre_stretch / volume,
                 sum.J / volume};
  }
  return states;
}

} // namespace heart_em
