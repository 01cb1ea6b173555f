#pragma once

#include "mechanics/mechanics.h"
#include "shapes/slab.h"

namespace heart_em::test {

struct ElementKind {
  CellKind cells;
  int degree;
  const char *name;
};

constexpr ElementKind all_elements[] = {{CellKind::tetrahedra, 1, "P1"},
                                        {CellKind::tetrahedra, 2, "P2"},
                                        {CellKind::hexahedra, 1, "Q1"},
                                        {CellKind::hexahedra, 2, "Q2"}};

inline Anatomy block(const ElementKind &element, const Vec3 &extent, double size) {
  const LabelledMesh box = slab({extent, element.cells}, size);
  Anatomy anatomy{element.degree == 2 ? quadratic_mesh(box.mesh) : box.mesh};
  anatomy.regions.assign(box.mesh.cells.size(), Region::tissue);
  for (const auto &[name, labels] : box.labels.surfaces)
    for (Index f = 0; f < box.mesh.faces.size(); ++f)
      if (box.mesh.face_labels[f] == labels[0]) {
        anatomy.surfaces[name].push_back(f);
        anatomy.surfaces["all"].push_back(f);
      }
  return anatomy;
}

inline MechanicsSettings made_of(const Material &material) {
  MechanicsSettings settings;
  settings.materials.of_group[Materials::group_of(Region::tissue)] = material;
  return settings;
}

inline Mat3 along_x(const Vec3 &, Region) {
  return Mat3::identity();
}

inline Mat3 twisting(const Vec3 &x, Region) {
  const double c = std::cos(70 * x[2]), s = std::sin(70 * x[2]);
  return {{{c, s, 0}, {0, 0, 1}, {s, -c, 0}}};
}

inline Mechanics::TensionLaw constant_tension(double tension) {
  return [tension](std::span<const double>, ActiveTension &active) {
    active = ActiveTension(active.tension.size());
    std::ranges::fill(active.tension, tension);
  };
}

} // namespace heart_em::test
