#pragma once

#include "mesh/mesh.h"

#include <array>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace heart_em {

class Section;

enum class Region {
  LA,
  LV,
  RA,
  RV,
  tissue, ///< Myocardium of no chamber, such as a slab.
  aorta,
  pulmonary_trunk,
  mitral_valve,
  aortic_valve,
  tricuspid_valve,
  pulmonary_valve,
  vein_caps,
  vessel_stubs, ///< Solid stumps of veins and arteries.
};

constexpr std::array<std::string_view, 13> region_names{"LA",
                                                        "LV",
                                                        "RA",
                                                        "RV",
                                                        "tissue",
                                                        "aorta",
                                                        "pulmonary_trunk",
                                                        "mitral_valve",
                                                        "aortic_valve",
                                                        "tricuspid_valve",
                                                        "pulmonary_valve",
                                                        "vein_caps",
                                                        "vessel_stubs"};

constexpr std::string_view name(Region region) {
  return region_names[static_cast<int>(region)];
}
constexpr bool is_atrium(Region region) {
  return region == Region::LA || region == Region::RA;
}
constexpr bool is_ventricle(Region region) {
  return region == Region::LV || region == Region::RV;
}
constexpr bool is_myocardium(Region region) {
  return region <= Region::tissue;
}

/// Names of the surfaces that have a meaning of their own. The whole wetted surface of a cavity, the faces
/// of its valves and caps included, goes by the name of its region: LA, LV, RA, RV, aorta, pulmonary_trunk.
namespace surface {
constexpr auto pericardium = "pericardium"; ///< Epicardium that faces the pericardial fluid.
constexpr auto adipose = "adipose";         ///< The rest of the heart's outside, under fat.
constexpr auto artery_wall = "artery_wall"; ///< The outside of the arteries.
constexpr auto rings = "rings";             ///< Where veins and arteries are cut.
constexpr auto base = "base";               ///< The cut of a truncated ventricle.
constexpr auto endocardium = "endocardium"; ///< Of the region `tissue`: where its transmural coordinate is 0.
constexpr auto epicardium = "epicardium";   ///< Of the region `tissue`: where it is 1.
} // namespace surface

/// Which labels of a mesh make up each region and surface, by name.
struct LabelMap {
  std::map<std::string, std::vector<int>> regions;
  std::map<std::string, std::vector<int>> surfaces;
  /// Points that are known beforehand, such as la_appendage and ra_appendage [m].
  std::map<std::string, Vec3> landmarks;
  std::vector<int> drop; ///< Labels of cells to leave out.

  void declare(Section &section);
  void members(auto &visit) { visit(regions, surfaces, landmarks, drop); }
};

/// A mesh whose parts have anatomical meaning.
struct Anatomy {
  Mesh mesh;                                          ///< Its faces are the whole boundary, once each.
  std::vector<Region> regions;                        ///< Of each cell.
  std::map<std::string, std::vector<Index>> surfaces; ///< Faces, by name. None is empty.
  std::map<std::string, Vec3> landmarks;              ///< Apices, stimulus sites and the like [m].

  void members(auto &visit) { visit(mesh, regions, surfaces, landmarks); }
};

/// The fine structure of the wall of an Anatomy.
struct Microstructure {
  /// For each cell, orthonormal rows: fibre, sheet (transmural) and cross-fibre direction.
  std::vector<Mat3> frames;
  /// For each point of the myocardium: 0 on the endocardium and 1 on the epicardium or in mid-septum.
  std::vector<float> transmural;
  /// For each point of the ventricles: 0 at the apex and 1 at the base.
  std::vector<float> apicobasal;

  void members(auto &visit) { visit(frames, transmural, apicobasal); }
};

} // namespace heart_em
