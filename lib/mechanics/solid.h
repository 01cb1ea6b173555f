#pragma once

#include "mechanics/linear_terms.h"
#include "mechanics/mean_dilatation.h"
#include "mechanics/pressure_surface.h"
#include "mechanics/stress_kernel.h"

namespace heart_em {

/// A mesh with the fibre frame, as rows, at each quadrature point of each cell.
struct Body {
  Anatomy anatomy;
  std::vector<Mat3> frames;

  Body() = default;
  Body(Anatomy whole, const std::function<Mat3(const Vec3 &, Region)> &frame_at);
  void members(auto &visit) { visit(anatomy, frames); }
};

struct LoadedSurface {
  std::string name;
  bool has_lid = false; ///< See PressureSurface.
};

/// The means over one cell.
struct CellMeans {
  Mat3 green_strain, cauchy_stress;
  double fibre_stretch = 0, J = 0;
};

/// The discrete balance of momentum on this rank's cells. Forces and matrices are this rank's terms of a sum
/// over the ranks; displacements hold whole values at all local points.
class Solid {
public:
  Solid(const Communicator &ranks, const Body &body, MechanicsSettings settings,
        const std::vector<LoadedSurface> &surfaces);
  Solid(const Solid &) = delete;
  Solid &operator=(const Solid &) = delete;

  const Subdomain &part() const { return part_; }
  const MechanicsSettings &settings() const { return settings_; }
  const std::vector<ShapePoint> &quadrature() const { return rule_; }
  std::size_t n_quadrature_points() const { return weights_.size(); }
  const std::vector<PressureSurface> &surfaces() const { return surfaces_; }
  /// The stress-free positions of the points, at first those of the mesh.
  const std::vector<Vec3> &reference() const { return reference_; }
  std::vector<Vec3> positions(const std::vector<Vec3> &displacement) const;

  /// Moves the stress-free shape, whose fibres the mesh's follow. Returns false if a cell is inverted in it.
  bool set_reference(std::vector<Vec3> points);
  void set_tension(const ActiveTension &tension) { kernel_.set_tension(tension); }
  void set_motion(const RateFactors &factors, const Motion &previous, const Motion &earlier,
                  const LinearTerms::BodyForce &force);

  /// Of this rank, if the body were so deformed.
  double least_J(const std::vector<Vec3> &displacement) const;

  /// Deforms the body; the methods below refer to this shape.
  void deform(const std::vector<Vec3> &displacement);
  /// Returns false if a cell of this rank is inverted.
  bool residual(std::span<const double> pressures, std::vector<Vec3> &forces) const;
  Sparsity sparsity() const;
  void tangent(std::span<const double> pressures, BlockMatrix &matrix, Tangent kind = Tangent::exact) const;
  /// See StressKernel.
  void hold_hydrostatic_stress(double scale) { kernel_.hold_hydrostatic_stress(positions_, scale); }
  void zero_fixed(std::vector<Vec3> &vector) const;
  /// Fills in the fibre stretches of the quadrature points, and returns this rank's least J.
  double fibre_stretches(std::vector<double> &stretches) const;
  std::vector<CellMeans> cell_means() const;
  /// The fibre at the first quadrature point of each cell of the mesh.
  std::vector<Vec3> cell_fibres() const;

private:
  void find_fixed(const Anatomy &anatomy);

  MechanicsSettings settings_;
  Subdomain part_;
  std::vector<ShapePoint> rule_;
  StressKernel kernel_;
  MeanDilatation mean_dilatation_;
  LinearTerms linear_terms_;
  std::vector<PressureSurface> surfaces_;
  std::vector<std::pair<Index, int>> fixed_; ///< Points and components.
  std::vector<Mat3> frames_in_cells_; ///< At the quadrature points, in the coordinates of the reference cell.
  std::vector<double> weights_;
  std::vector<Vec3> reference_, displacement_, positions_;
};

} // namespace heart_em
