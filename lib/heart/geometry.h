#pragma once

#include "base/cache.h"
#include "heart/case.h"
#include "io/log.h"
#include "mechanics/solid.h"

namespace heart_em {

/// The meshes of a case with their fibres. A mesh that no solver needs is empty.
struct Geometry {
  Body coarse;                   ///< Of the mechanics.
  Anatomy fine;                  ///< Of the electrophysiology.
  Microstructure microstructure; ///< Of the fine mesh.
  std::vector<std::string> notes;

  /// Of the fine mesh, only the myocardium counts.
  struct Sizes {
    Index fine_vertices = 0, fine_cells = 0, coarse_vertices = 0, coarse_cells = 0;
  };
  Sizes sizes() const;
  /// Either mesh's anatomy, or none.
  const Anatomy *anatomy() const;
  void members(auto &visit) { visit(coarse, fine, microstructure, notes); }
};

/// Generates or reads the meshes and gives them fibres, unless the cache has them. Serial.
Geometry make_geometry(const Case &settings, const Cache &cache, Log &log);

} // namespace heart_em
