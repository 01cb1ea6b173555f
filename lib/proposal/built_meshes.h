#pragma once

#include "anatomy/anatomy.h"

#include <filesystem>

namespace heart_em {

/// Mesh files whose meaning is known, because we made them.
struct BuiltMeshes {
  std::filesystem::path file;      ///< Of the mechanics.
  std::filesystem::path fine_file; ///< Of the electrophysiology. Without it, `file` is subdivided.
  std::string unit = "m";          ///< Of both files.
  LabelMap labels;
  std::filesystem::path source;   ///< What they were made from.
  std::vector<std::string> notes; ///< What was added or guessed on the way, as sentences for the user.
};

/// Writes a commented parameter file that runs the meshes, with the stimuli, supports, pressures and
/// circulation that suit their anatomy. It reads `meshes.file`, and MPI must be running.
void write_parameter_file(const std::filesystem::path &parameter_file, const BuiltMeshes &meshes);

} // namespace heart_em
