#include "heart/mesh_link.h"

#include "linear_algebra/vectors.h"

namespace heart_em {
namespace {

/// The owned points that one of the cells, on any rank, holds.
std::vector<Index> owned_points_of(const Subdomain &part, const std::vector<Index> &cells) {
  std::vector<double> uses(part.mesh.n_points());
  for (const Index c : cells)
    for (const Index point : part.mesh.cells[c])
      ++uses[point];
  part.exchange(1).accumulate<double>(uses);
  std::vector<Index> points;
  for (Index point = 0; point < part.n_owned; ++point)
    if (uses[point] > 0)
      points.push_back(point);
  return points;
}

} // namespace

MeshLink::MeshLink(ConductionDomain &domain, const Solid &solid, const Case &settings)
    : domain_(domain), solid_(solid) {
  const Subdomain &part = solid.part();
  std::vector<Vec3> quadrature_points;
  for (const Region region : domain.regions())
    for (auto [c, end] = part.cells_of(region); c < end; ++c) {
      cells_.push_back(c);
      for (const ShapePoint &shape : solid.quadrature()) {
        quadrature_points.push_back(position_at(shape, part.mesh.points, part.mesh.cells[c]));
        inverse_tangents_.push_back(inverse(tangents_at(shape, part.mesh.points, part.mesh.cells[c])));
      }
    }

  const MeshPiece &fine = domain.piece();
  const GeodesicGraph graph{fine.mesh.points, fine.global_points, fine.mesh.cells.points,
                            fine.mesh.cells.width};
  deformation_.emplace(part.ranks, quadrature_points, fine.owned_points(), graph,
                       settings.transfer.deformation);
  if (settings.activation)
    calcium_.emplace(part.ranks, fine.owned_points(), quadrature_points, graph, settings.transfer.calcium);
  if (settings.fields) {
    points_ = owned_points_of(part, cells_);
    std::vector<Vec3> sources(points_.size());
    std::ranges::transform(points_, sources.begin(), [&](Index point) { return part.mesh.points[point]; });
    displacement_.emplace(part.ranks, sources, fine.owned_points(), graph, settings.transfer.displacement);
  }
  coarse_F_.resize(quadrature_points.size());
  coarse_calcium_.resize(quadrature_points.size());
  fine_F_.resize(fine.n_owned);
  fine_calcium_.resize(fine.n_owned);
}

DeformationTransfer::Report MeshLink::interpolate_deformation(const std::vector<Vec3> &positions) {
  const Connectivity &cells = solid_.part().mesh.cells;
  std::size_t q = 0;
  for (const Index c : cells_)
    for (const ShapePoint &shape : solid_.quadrature()) {
      const Mat3 tangents =
          cells.width == 4 ? edge_matrix(positions, cells[c]) : tangents_at(shape, positions, cells[c]);
      coarse_F_[q] = transpose(inverse_tangents_[q] * tangents);
      ++q;
    }
  return deformation_->apply(coarse_F_, fine_F_);
}

bool MeshLink::solves_in_full() const {
  return !deformation_->interpolant().statistics().keeps_inverse ||
         (calcium_ && !calcium_->statistics().keeps_inverse) ||
         (displacement_ && !displacement_->statistics().keeps_inverse);
}

void MeshLink::fetch_calcium(std::span<double> calcium) {
  domain_.calcium(fine_calcium_);
  calcium_->apply(fine_calcium_, coarse_calcium_);
  const std::size_t per_cell = solid_.quadrature().size();
  for (std::size_t i = 0; i < cells_.size(); ++i)
    for (std::size_t q = 0; q < per_cell; ++q)
      calcium[cells_[i] * per_cell + q] = coarse_calcium_[i * per_cell + q];
}

std::vector<Vec3> MeshLink::fine_displacement(const std::vector<Vec3> &positions) const {
  std::vector<Vec3> coarse(points_.size()), fine(fine_F_.size());
  std::ranges::transform(points_, coarse.begin(),
                         [&](Index point) { return positions[point] - solid_.part().mesh.points[point]; });
  displacement_->apply(flat(coarse), flat(fine), 3);
  return fine;
}

} // namespace heart_em
