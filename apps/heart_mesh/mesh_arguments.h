#pragma once

#include "apps/heart_mesh/command.h"
#include "proposal/proposal.h"

namespace heart_em {

/// The arguments of the commands that take a volume mesh and guess what it means.
class MeshArguments {
public:
  /// Those for the mesh, followed by a command's own.
  std::vector<Argument> with(const std::string &file_help, const std::vector<Argument> &own);

  std::filesystem::path file() const { return file_; }
  const std::string &unit() const { return unit_; }
  const std::vector<std::string> &labels() const { return labels_; }
  /// With the files beside it that hold its faces and fibres. It prints which those are.
  MeshInput input() const;
  Givens givens() const;
  /// The first option that is given; empty if none is.
  std::string first_option() const;

private:
  std::string file_, unit_, label_array_, face_label_array_, face_file_;
  std::vector<std::string> labels_;
};

/// What to call the files that are made from a mesh file or folder.
std::string name_of(const std::filesystem::path &mesh);

bool is_parameter_file(const std::filesystem::path &file);

/// Micrometres for openCARP, which knows no other, and millimetres for the rest.
std::string usual_unit(const std::filesystem::path &file);

/// The names of the regions and surfaces, for their labels.
LabelNames names_of(const LabelMap &labels);

/// Writes a mesh in the given unit, and says so. No part that we wrote of a mesh that it replaces stays.
void save_mesh(const std::filesystem::path &file, const MeshFile &content, const std::string &unit);

/// Refuses to replace a file, or any part of a mesh of several, unless the user said so.
void check_free(const std::filesystem::path &file, bool overwrite);

} // namespace heart_em
