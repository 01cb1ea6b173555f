#pragma once

#include "electrophysiology/electrophysiology.h"
#include "mesh/element.h"
#include "shapes/slab.h"

#include <gtest/gtest.h>
#include <random>

namespace heart_em::test {

using units::mm;
using units::ms;

/// A slab of plain tissue with fibres along x and sheets along y. The wall's depth runs along z.
struct Block {
  Anatomy anatomy;
  Microstructure microstructure;

  Block(const Vec3 &extent, double size, CellKind cells = CellKind::tetrahedra, int degree = 1) {
    Mesh &mesh = anatomy.mesh = slab({extent, cells}, size).mesh;
    if (degree == 2)
      mesh = quadratic_mesh(mesh);
    anatomy.regions.assign(mesh.cells.size(), Region::tissue);
    microstructure.frames.assign(mesh.cells.size(), Mat3::identity());
    for (const Vec3 &x : mesh.points)
      microstructure.transmural.push_back(static_cast<float>(x[2] / extent[2]));
  }

  /// Moves each point by up to `reach` along each axis.
  void shake(double reach) {
    std::mt19937 random(7);
    for (Vec3 &x : anatomy.mesh.points)
      for (double &coordinate : x.entries)
        coordinate += reach * (static_cast<double>(random() % 2001) / 1000 - 1);
  }

  void assign_regions(const std::function<Region(const Vec3 &)> &region_at) {
    for (Index c = 0; c < anatomy.mesh.cells.size(); ++c)
      anatomy.regions[c] = region_at(centroid(anatomy.mesh.points, anatomy.mesh.cells[c]));
  }

  Electrophysiology start(const ElectrophysiologySettings &settings, double period = 0.8,
                          const Communicator &ranks = Communicator()) const {
    const bool has_mesh = ranks.is_root();
    return {ranks,  settings, period, has_mesh ? &anatomy : nullptr, has_mesh ? &microstructure : nullptr,
            Cache()};
  }
};

/// Excites all that lies before x = `reach`.
inline StimulusSettings end_stimulus(double reach = 1.5 * mm) {
  return {.box = BoxSettings{{-reach, -1, -1}, {reach, 1, 1}}, .duration = 2 * ms};
}

/// The tissue of Niederer et al. (2011), with a plane wave along x.
inline ElectrophysiologySettings slab_settings() {
  ElectrophysiologySettings settings{.initial_state = InitialCells::published, .stimuli = {end_stimulus()}};
  settings.tissue.emplace().conduction.conductivity = {0.133418, 0.017606, 0.017606};
  settings.activation_threshold = 0;
  return settings;
}

inline void deform(Electrophysiology &solver, const std::function<Mat3(const Vec3 &)> &F_at) {
  for (ConductionDomain *domain : solver.domains()) {
    std::vector<Mat3> F;
    for (const Vec3 &x : domain->piece().owned_points())
      F.push_back(F_at(x));
    domain->set_deformation(F);
  }
}

/// A rotation about no special axis.
inline Mat3 rotation() {
  return (1.0 / 15) * Mat3{{{-10, 2, 11}, {10, -5, 10}, {5, 14, 2}}};
}

/// The activation times of the owned points, by their numbers in the whole mesh.
inline std::map<Index, double> activation_map(const ConductionDomain &domain) {
  std::map<Index, double> times;
  for (Index i = 0; i < domain.piece().n_owned; ++i)
    times[domain.piece().original_points[i]] = domain.activation_time()[i];
  return times;
}

/// Over the points of `part`, which must all have activated.
inline double largest_difference(const std::map<Index, double> &part, const std::map<Index, double> &whole) {
  double largest = 0;
  for (const auto &[point, time] : part) {
    const double difference = std::abs(time - whole.at(point));
    if (std::isnan(difference))
      return difference;
    largest = std::max(largest, difference);
  }
  return largest;
}

} // namespace heart_em::test
