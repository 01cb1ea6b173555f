#pragma once

#include "anatomy/heart_parts.h"

// The steps of make_anatomy, in their order. `face_cells` holds the cell of each face. None replaces a
// surface or a landmark that is there already.
namespace heart_em {

/// Names the hollows of the solid after the regions that line them.
void derive_cavities(Anatomy &anatomy, std::span<const Index> face_cells);

/// Adds the base of ventricles and the rings of atria that are open where no label says so, and refuses an
/// opening that is no valve or vein. Returns whether there were any, so that more cavities can be derived.
bool derive_cuts(Anatomy &anatomy, std::span<const Index> face_cells);

/// Refuses a cavity that is missing, leaks or is inside out.
void check_cavities(const Anatomy &anatomy);

/// Gives the cells of the ventricles to LV or RV, with two thirds of the septum to the left.
void split_ventricles(Anatomy &anatomy);

/// Adds the ends of vessels to the rings.
void derive_vessel_ends(Anatomy &anatomy, std::span<const Index> face_cells);

/// Adds artery_wall, pericardium and adipose.
void derive_outer_surfaces(Anatomy &anatomy, std::span<const Index> face_cells);

/// Adds the apices, the centres of valves and base, and the tips of the appendages.
void derive_landmarks(Anatomy &anatomy, std::span<const Index> face_cells);

void derive_stimulus_sites(Anatomy &anatomy, std::span<const Index> face_cells);

/// The chamber or artery that has most of these faces, by area; `tissue` if none has any.
Region chief_lining(const Anatomy &anatomy, std::span<const Index> face_cells, const IndexSet &faces);

/// Those of `faces` whose cell's region passes the test.
IndexSet faces_on(const Anatomy &anatomy, std::span<const Index> face_cells, IndexSet faces,
                  const auto &is_wanted) {
  std::erase_if(faces, [&](Index face) { return !is_wanted(anatomy.regions[face_cells[face]]); });
  return faces;
}

} // namespace heart_em
