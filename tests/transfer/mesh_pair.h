#pragma once

#include "apps/ring_study/bands.h"
#include "transfer/interpolant.h"

namespace heart_em::test {

/// This rank's part of a transfer. Sources, destinations and graph are each cut along another axis.
struct MeshPair {
  Communicator ranks;
  std::vector<Vec3> sources;
  std::vector<Vec3> destinations;
  bands::BandMesh graph;

  MeshPair(const std::vector<Vec3> &all_sources, const std::vector<Vec3> &all_destinations,
           const bands::BandMesh &whole_graph)
      : sources(bands::slice_of(all_sources, 2, ranks.rank(), ranks.size())),
        destinations(bands::slice_of(all_destinations, 0, ranks.rank(), ranks.size())),
        graph(whole_graph.slice(1, ranks.rank(), ranks.size())) {}

  Interpolant interpolant(const InterpolantSettings &settings) const {
    return {ranks, sources, destinations, graph.graph(), settings};
  }
  std::vector<double> transfer(const Interpolant &by,
                               const std::function<double(const Vec3 &)> &field) const {
    std::vector<double> values(destinations.size());
    by.apply(bands::values_at(sources, field), values);
    return values;
  }
  bands::Errors errors(const bands::Band &band, const InterpolantSettings &settings) const {
    return bands::errors_of(ranks, band, destinations, transfer(interpolant(settings), band.field));
  }
};

/// A curved wall 3 mm thick, as two meshes whose boundaries differ by up to 1 mm.
struct Shell {
  bands::BandMesh fine = bands::tetrahedra(bands::slit_ring(15, 18, 12), 1.15);
  bands::BandMesh coarse = bands::tetrahedra(bands::slit_ring(15.7, 18.7, 13), 3.5);
};

inline const Shell &shell() {
  static const Shell meshes;
  return meshes;
}

} // namespace heart_em::test
