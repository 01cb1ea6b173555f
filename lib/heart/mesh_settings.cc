#include "heart/mesh_settings.h"

#include "base/error.h"

namespace heart_em {

void FineMeshSettings::declare(Section &section) {
  section.add("file", file, "A mesh of the same body, with the unit and the labels of mesh.file.");
  section.add("face_file", face_file, "As mesh.face_file, for this mesh.");
  section.add(
      "size", size, "m", {1e-6, 1},
      "The mean edge length. A shape is meshed anew, and mesh.file is subdivided to come nearest to it.");
  section.add("degree", degree, "", {1, 2}, "Linear or quadratic elements.");
}

void MeshSettings::declare(Section &section) {
  section.add("file", file, "A volume mesh: Gmsh, VTK, TetGen, openCARP, XDMF, or a folder of SimVascular.");
  section.add("face_file", face_file,
              "A file of labelled faces, or a folder of surfaces, in place of the mesh's own faces.");
  section.add_map(
      "field_files", field_files,
      "Files of directions, by the name that fibres.fibre_field or fibres.sheet_field gives them.");
  section.add("unit", unit, "The unit of the file's coordinates, such as mm.");
  section.add("label_array", label_array, "The cell array that holds the labels, if it is not plain which.");
  section.add("face_label_array", face_label_array, "The same for the faces.");
  section.add_section("labels", labels, "What the file's labels mean.");
  section.add_section("shape", shape, "A built-in shape, in place of a file.");
  section.add("size", size, "m", {1e-6, 1}, "The mean edge length of the shape's mesh.");
  section.add("degree", degree, "", {1, 2}, "Linear or quadratic elements. A quadratic file needs 2.");
  section.add_section("fine", fine, "The mesh of the electrophysiology, when the mechanics has the other.");
  section.add_check([this] {
    if (file.empty() == !shape)
      throw setting_error(
          "file", shape ? "and mesh.shape are both given. Remove one, as in \"shape: none\"."
                        : "is missing. Give it, as in --set mesh.file=heart.msh, or give mesh.shape.");
    if (!file.empty() && unit.empty())
      throw setting_error("unit", "is missing. Give the unit of the file's coordinates, such as mm.");
    for (const auto &[name, path] : field_files)
      if (path.empty())
        throw setting_error("field_files." + name, "has no value. Give the path of a file.");
  });
}

} // namespace heart_em
