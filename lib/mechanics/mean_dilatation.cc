#include "mechanics/mean_dilatation.h"

#include "base/dual.h"

#include <algorithm>

namespace heart_em {
namespace {

template <typename Number>
Number mean_stress(const Material &material, const Number &J) {
  return material.averaged_bulk_modulus() *
         std::visit([&](const auto &law) { return law.volumetric_stress(J); }, material.law);
}

/// The exact tangent of vertex patches couples second neighbours, which makes its factor several times
/// larger. Up to this ratio of the bulk moduli, a softened cell-by-cell stand-in is the cheaper way to the
/// same solution.
constexpr double widest_ratio_of_stand_in = 30;
constexpr double share_of_stand_in = 0.4;

} // namespace

MeanDilatation::MeanDilatation(const Subdomain &part, std::span<const Material> materials,
                               std::span<const int> groups)
    : part_(part), mean_stress_(groups.size()) {
  std::vector<int> slot_of(materials.size(), -1);
  for (std::size_t group = 0; group < materials.size(); ++group)
    if (materials[group].averaged_bulk_modulus() > 0)
      slot_of[group] = n_averaged_++;
  if (!is_used())
    return;

  const Connectivity &cells = part.mesh.cells;
  const bool round_vertices = cells.width == 4;
  patches_of_.width = round_vertices ? 4 : 1;
  patches_.resize(round_vertices ? part.mesh.n_points() * n_averaged_ : cells.size());
  if (round_vertices)
    exchange_ = part.exchange(n_averaged_);
  for (Index c = 0; c < cells.size(); ++c) {
    if (slot_of[groups[c]] < 0)
      continue;
    cells_.push_back(c);
    for (int k = 0; k < patches_of_.width; ++k) {
      patches_of_.points.push_back(round_vertices ? cells[c][k] * n_averaged_ + slot_of[groups[c]] : c);
      patches_[patches_of_.points.back()].material = &materials[groups[c]];
    }
  }
  make_clusters();
}

void MeanDilatation::make_clusters() {
  std::vector<std::vector<Index>> cells_of_patch(patches_.size());
  for (Index i = 0; i < patches_of_.size(); ++i) {
    const Index first = patches_of_[i][0];
    const Material &material = *patches_[first].material;
    if (exchange_ && material.bulk_modulus <= widest_ratio_of_stand_in * *material.pointwise_bulk_modulus)
      clusters_.push_back({{cells_[i]}, {}, first, share_of_stand_in});
    else
      for (const Index patch : patches_of_[i])
        cells_of_patch[patch].push_back(cells_[i]);
  }
  for (std::size_t patch = 0; patch < patches_.size(); ++patch)
    if (!cells_of_patch[patch].empty())
      clusters_.push_back(
          {std::move(cells_of_patch[patch]), {}, static_cast<Index>(patch), 1.0 / patches_of_.width});
  for (Cluster &cluster : clusters_) {
    for (const Index c : cluster.cells)
      cluster.points.insert(cluster.points.end(), part_.mesh.cells[c].begin(), part_.mesh.cells[c].end());
    std::sort(cluster.points.begin(), cluster.points.end());
    cluster.points.erase(std::unique(cluster.points.begin(), cluster.points.end()), cluster.points.end());
  }
}

std::vector<double> MeanDilatation::patch_volumes(std::span<const double> cell_volumes) const {
  std::vector<double> volumes(patches_.size());
  for (Index i = 0, n = patches_of_.size(); i < n; ++i)
    for (const Index patch : patches_of_[i])
      volumes[patch] += cell_volumes[cells_[i]];
  if (exchange_) {
    exchange_->accumulate<double>(volumes);
    exchange_->update<double>(volumes);
  }
  return volumes;
}

void MeanDilatation::set_reference(std::span<const double> cell_volumes) {
  reference_cell_volumes_.assign(cell_volumes.begin(), cell_volumes.end());
  const std::vector<double> volumes = patch_volumes(cell_volumes);
  for (std::size_t patch = 0; patch < patches_.size(); ++patch)
    patches_[patch].reference_volume = volumes[patch];
}

std::span<const double> MeanDilatation::update(std::span<const double> cell_volumes) {
  std::vector<double> volume_then_stress = patch_volumes(cell_volumes);
  for (std::size_t k = 0; k < patches_.size(); ++k)
    if (Patch &patch = patches_[k]; patch.material) {
      patch.J = volume_then_stress[k] / patch.reference_volume;
      volume_then_stress[k] = mean_stress(*patch.material, patch.J) / patches_of_.width;
    }
  for (Index i = 0, n = patches_of_.size(); i < n; ++i) {
    double sum = 0;
    for (const Index patch : patches_of_[i])
      sum += volume_then_stress[patch];
    mean_stress_[cells_[i]] = sum;
  }
  return mean_stress_;
}

std::vector<std::span<const Index>> MeanDilatation::cliques() const {
  std::vector<std::span<const Index>> result;
  for (const Cluster &cluster : clusters_)
    if (cluster.cells.size() > 1)
      result.emplace_back(cluster.points);
  return result;
}

void MeanDilatation::add_tangent(std::span<const Vec3> volume_slopes, BlockMatrix &matrix) const {
  const Connectivity &cells = part_.mesh.cells;
  std::vector<Vec3> slopes(part_.mesh.n_points());
  for (const Cluster &cluster : clusters_) {
    double volume = 0;
    for (const Index c : cluster.cells) {
      volume += reference_cell_volumes_[c];
      for (int a = 0; a < cells.width; ++a)
        slopes[cells[c][a]] += volume_slopes[std::size_t(c) * cells.width + a];
    }
    const Patch &patch = patches_[cluster.patch];
    const double stiffness =
        cluster.share * mean_stress(*patch.material, Dual<double>(patch.J, 1)).slope / volume;
    for (auto row = cluster.points.begin(); row != cluster.points.end(); ++row) {
      for (auto column = row; column != cluster.points.end(); ++column)
        matrix.add(*row, *column, outer(stiffness * slopes[*row], slopes[*column]));
      slopes[*row] = {};
    }
  }
}

} // namespace heart_em
