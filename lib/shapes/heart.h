#pragma once

#include "base/section.h"
#include "shapes/labelled_mesh.h"

namespace heart_em {

/// The adult heart of shapes/heart_geometry.h at end-diastole, or its ventricles.
struct HeartShape {
  double scale = 1;

  void declare(Section &section);
};

/// Four chambers, four valve plates, two arteries and six capped veins. Surfaces: the six cavities,
/// pericardium, adipose, artery_wall and rings. Landmarks: la_appendage and ra_appendage.
LabelledMesh four_chamber_heart(const HeartShape &shape, double size);

/// The same heart's ventricles below a flat cut. Surfaces: LV, RV, pericardium and base.
LabelledMesh biventricle(const HeartShape &shape, double size);

// For any mesh with the labels of shapes/heart_geometry.h:

void name_regions(LabelledMesh &shape);

/// A cell that reaches through a plate belongs to it, wherever its centre lies.
void complete_valves(Mesh &mesh);

} // namespace heart_em
