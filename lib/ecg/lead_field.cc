#include "ecg/lead_field.h"

#include "mesh/element.h"

#include <algorithm>
#include <numbers>

namespace heart_em::ecg {
namespace {

/// The potential at an electrode of unit dipoles along the axes, at unit conductivity.
Vec3 dipole_field(const Vec3 &source, const Vec3 &electrode) {
  const double distance = norm(electrode - source);
  return (electrode - source) / (4 * std::numbers::pi * distance * distance * distance);
}

} // namespace

LeadField::LeadField(const MeshPiece &piece, std::span<const Mat3> frames, std::span<const Vec3> ratios,
                     const Electrodes &electrodes)
    : weights_(piece.n_owned) {
  const Mesh &mesh = piece.mesh;
  const Element &element = Element::of_cells(mesh);
  const std::vector<ShapePoint> rule = element.quadrature(element.n_points() == 4 ? 1 : 2 * element.degree);
  std::vector<Voltages> sums(mesh.n_points());
  for (Index c = 0; c < mesh.cells.size(); ++c) {
    const auto cell = mesh.cells[c];
    Mat3 ratio;
    for (int i = 0; i < 3; ++i)
      ratio += ratios[c][i] * outer(frames[c][i], frames[c][i]);
    for (const ShapePoint &shape : rule) {
      const Vec3 x = position_at(shape, mesh.points, cell);
      // The cofactor holds both the volume and the change of gradients to the reference cell's.
      const Mat3 pull_back = -shape.weight * (cofactor(tangents_at(shape, mesh.points, cell)) * ratio);
      const Vec3 first = dipole_field(x, electrodes[0]);
      for (std::size_t e = 0; e < width; ++e) {
        const Vec3 field = pull_back * (dipole_field(x, electrodes[e + 1]) - first);
        for (std::size_t a = 0; a < cell.size(); ++a)
          sums[cell[a]][e] += dot(field, shape.gradients[a]);
      }
    }
  }
  for (Index p = 0; p < piece.n_owned; ++p)
    std::ranges::transform(sums[p], weights_[p].begin(), [](double sum) { return static_cast<float>(sum); });
}

void LeadField::add_to(Voltages &voltages, std::span<const float> potential) const {
  // Large terms cancel, so the sums need double precision.
  using Weights =
      float __attribute__((vector_size(width * sizeof(float)), aligned(alignof(float)), may_alias));
  using Sums = double __attribute__((vector_size(width * sizeof(double))));
  Sums sums{};
  for (std::size_t p = 0; p < weights_.size(); ++p)
    sums += double(potential[p]) *
            __builtin_convertvector(*reinterpret_cast<const Weights *>(weights_[p].data()), Sums);
  for (std::size_t e = 0; e < width; ++e)
    voltages[e] += sums[e];
}

} // namespace heart_em::ecg
