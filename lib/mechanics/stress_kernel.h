#pragma once

#include "mesh/mesh.h"
#include "models/material/material.h"

#include <functional>
#include <memory>

namespace heart_em {

/// Active stress at the quadrature points, cell by cell [Pa]; see PointLoads.
struct ActiveTension {
  std::vector<double> tension, stiffness, cross_tension;

  explicit ActiveTension(std::size_t n = 0) : tension(n), stiffness(n), cross_tension(n) {}
};

enum class Tangent {
  exact,
  /// The geometric stiffness takes a hydrostatic stress that was held earlier. In nearly incompressible
  /// tissue that of a far from converged shape is mostly error, and misleads Newton's method.
  held,
  /// Approximates the derivative by the stress-free shape, which changes no stress when it turns.
  inverse,
};

/// The SIMD loops over the cells of a solid. Positions are those of the deformed points. Gradients are taken
/// along the fibre frame, so that no tensor needs turning.
class StressKernel {
public:
  using Positions = std::span<const Vec3>;

  /// `materials` holds that of each cell. Runs of cells with the same one are worked on together.
  StressKernel(const Connectivity &cells, std::span<const Material *const> materials,
               int n_quadrature_points);
  ~StressKernel();

  /// Reference volumes by [cell][quadrature point], and shape gradients by [cell][quadrature point][point].
  void set_geometry(std::span<const double> weights, std::span<const Vec3> gradients);
  void set_tension(const ActiveTension &active);
  void set_mean_stress(std::span<const double> of_cells);
  /// The strain rate is factors[0] E + factors[1] E(previous) + factors[2] E(earlier).
  void set_strain_rate(const std::array<double, 3> &factors, Positions previous, Positions earlier);
  /// Holds that of this shape, times `scale`.
  void hold_hydrostatic_stress(Positions x, double scale);

  void cell_volumes(Positions x, std::span<double> volumes) const;
  /// Fills in the fibre stretch at each quadrature point. Like `add_forces`, it returns the least J.
  double fibre_stretches(Positions x, std::span<double> stretches) const;
  double add_forces(Positions x, std::span<Vec3> forces) const;
  /// The deformation gradient and the first Piola stress at each quadrature point, with columns along the
  /// frame.
  void states(Positions x, std::span<Mat3> deformations, std::span<Mat3> stresses) const;

  /// Gets a cell's stiffness blocks (a, b <= a), row by row, and the derivatives of its volume.
  using TakeStiffness = std::function<void(Index cell, std::span<const Mat3>, std::span<const Vec3>)>;
  void stiffness(Positions x, Tangent kind, const TakeStiffness &take) const;

private:
  struct Batches;
  std::unique_ptr<Batches> batches_;
};

} // namespace heart_em
