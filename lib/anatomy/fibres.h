#pragma once

#include "anatomy/anatomy.h"
#include "anatomy/fibre_settings.h"
#include "anatomy/wall.h"
#include "mesh_io/mesh_file.h"

#include <memory>

namespace heart_em {

/// The fibres of a heart as a function of position, computed once on its finest mesh. Serial; the Laplace
/// solves need MPI to be running. Frames have the rows of Microstructure::frames, and are right-handed.
class Fibres {
public:
  Fibres() = default;
  /// `file` is needed if the settings name a field. Its mesh need not be the anatomy's: it may be coarser,
  /// and hold more.
  Fibres(FibreSettings settings, const Anatomy &anatomy, const MeshFile *file = nullptr);

  /// Of the anatomy's mesh, with the frames at the centres of its cells. Made anew by each call.
  Microstructure microstructure() const;
  /// The atrial bundle of each cell of the anatomy's mesh.
  std::vector<Bundle> bundles() const;
  /// For a file of the anatomy's mesh: fibre, sheet, region and bundle on its cells, and the coordinates and
  /// the harmonic fields of the atria on its points.
  MeshFields fields(const Anatomy &anatomy) const;
  /// The frame at a point in or near `region`, such as a quadrature point of this or another mesh.
  Mat3 frame_at(const Vec3 &position, Region region) const;

  void members(auto &visit) { visit(settings_, n_points_, n_cells_, walls_); }

private:
  struct Sampler;
  /// Formulas and search trees, made on first use. They point into their Fibres, so a copy starts without.
  struct LazySampler {
    LazySampler() = default;
    LazySampler(const LazySampler &) noexcept {}
    LazySampler &operator=(const LazySampler &other) noexcept {
      if (this != &other)
        value.reset();
      return *this;
    }
    std::shared_ptr<Sampler> value;
  };
  Sampler &sampler() const;

  FibreSettings settings_;
  Index n_points_ = 0, n_cells_ = 0;
  std::vector<Wall> walls_;
  mutable LazySampler sampler_;
};

} // namespace heart_em
