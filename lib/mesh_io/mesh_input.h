#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace heart_em {

/// The files that make up a mesh, and how to read them. The members are the keys of the section `mesh`.
struct MeshInput {
  /// Gmsh (.msh), VTK (.vtu, .vtk), TetGen (.node, .ele), openCARP (.pts, .elem), XDMF (.xdmf, .xmf), or a
  /// folder of SimVascular. What the format itself keeps beside it (.sur, .face, .lon, .surf, .h5,
  /// mesh-surfaces/) is read with it.
  std::filesystem::path file;
  /// The cell arrays that hold the labels of cells and of faces in VTK and XDMF files, and of cells in
  /// Gmsh's. Without them, the customary or the only fitting array serves.
  std::string label_array, face_label_array;
  /// A file of labelled faces, or a folder of such files, in place of the mesh's own.
  std::filesystem::path face_file;
  /// Vector fields in files of their own, by the name that they get. Of several fields in a file, the one of
  /// that name is taken.
  std::map<std::string, std::filesystem::path> field_files;
};

/// `file`, with a guess at the files beside it that hold its faces, and its fields "fibre" and "sheet".
/// Only files that fit the mesh are proposed, and only for what the mesh lacks. `notes` gains lines to print.
MeshInput with_companions(const std::filesystem::path &file, std::vector<std::string> *notes = nullptr);

/// Every file that reading the mesh opens.
std::vector<std::filesystem::path> files_of(const MeshInput &input);

} // namespace heart_em
