#pragma once

#include "base/units.h"
#include "shapes/shapes.h"

#include <filesystem>

namespace heart_em {

struct FineMeshSettings {
  std::filesystem::path file;
  double size = 1.5 * units::mm;
  int degree = 1;

  void declare(Section &section);
};

struct MeshSettings {
  std::filesystem::path file;
  std::string unit, label_array;
  LabelMap labels;
  std::optional<ShapeSettings> shape;
  double size = 4 * units::mm;
  int degree = 1;
  FineMeshSettings fine;

  void declare(Section &section);
};

} // namespace heart_em
