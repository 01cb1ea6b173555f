#pragma once

#include "base/units.h"
#include "mesh_io/mesh_input.h"
#include "shapes/shapes.h"

#include <filesystem>

namespace heart_em {

struct FineMeshSettings {
  std::filesystem::path file, face_file;
  double size = 1.5 * units::mm;
  int degree = 1;

  void declare(Section &section);
};

struct MeshSettings : MeshInput {
  std::string unit;
  LabelMap labels;
  std::optional<ShapeSettings> shape;
  double size = 4 * units::mm;
  int degree = 1;
  FineMeshSettings fine;

  void declare(Section &section);
  MeshInput fine_input() const { return {fine.file, label_array, face_label_array, fine.face_file}; }
};

} // namespace heart_em
