#pragma once

#include "mesh/mesh.h"

#include <memory>

namespace heart_em {

/// Harmonic fields on a mesh of any element. Serial, but MPI must be running.
class Laplace {
public:
  struct Fixed {
    std::span<const Index> points;
    double value;
  };

  explicit Laplace(const Mesh &mesh);
  ~Laplace();

  /// The field with these values and no flux elsewhere. Where two sets meet, the later one holds. On a piece
  /// of the mesh that no set touches, the field is 0.
  std::vector<double> solve(std::initializer_list<Fixed> conditions) const;

private:
  struct System;
  std::unique_ptr<System> system_;
};

/// At each point, the mean gradient of the field over the cells there.
std::vector<Vec3> point_gradients(const Mesh &mesh, std::span<const double> field);

} // namespace heart_em
