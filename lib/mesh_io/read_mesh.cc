#include "io/files.h"
#include "mesh_io/steps.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

namespace fs = std::filesystem;

bool ends_in(const fs::path &file, std::initializer_list<std::string_view> endings) {
  return std::ranges::count(endings, ending_of(file)) > 0;
}

bool is_folder(const fs::path &path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

/// The volume of a folder of SimVascular; any other path stays as it is.
fs::path main_file(const fs::path &path) {
  if (!is_folder(path))
    return path;
  Paths volumes = files_in(is_folder(path / "mesh-complete") ? path / "mesh-complete" : path);
  std::erase_if(volumes, [](const fs::path &file) { return ending_of(file) != ".vtu"; });
  const auto usual =
      std::ranges::find_if(volumes, [](const fs::path &file) { return file.stem().extension() == ".mesh"; });
  return usual != volumes.end() ? *usual : volumes.size() == 1 ? volumes[0] : path;
}

Paths surface_files(const fs::path &path) {
  if (!is_folder(path))
    return {path};
  Paths files = files_in(path);
  std::erase_if(files, [](const fs::path &file) {
    return !ends_in(file, {".vtp", ".vtu", ".vtk", ".stl", ".obj", ".ply", ".surf", ".msh", ".xdmf", ".xmf"});
  });
  if (files.empty())
    throw RawMesh{path}.error("is a folder without mesh or surface files. Name the file.");
  return files;
}

/// The files of faces that the format keeps beside this one.
Paths own_face_files(const fs::path &file) {
  if (ends_in(file, {".pts", ".elem", ".lon"}))
    return surf_files_of(file);
  const fs::path folder = file.parent_path() / "mesh-surfaces";
  return ends_in(file, {".vtu"}) && !files_in(folder).empty() ? surface_files(folder) : Paths();
}

/// A .surf file has no points of its own.
RawMesh read_lone_surf(const fs::path &file) {
  for (const fs::path &other : files_in(file.parent_path()))
    if (other.extension() == ".pts" && std::ranges::count(surf_files_of(other), file) > 0) {
      RawMesh raw = read_raw(other);
      raw.cells = raw.faces = {};
      add_face_files(raw, {file}, "");
      raw.file = file;
      return raw;
    }
  throw RawMesh{file}.error("has no .pts file beside it whose name starts its own. Put the mesh there.");
}

RawMesh read_by_ending(const fs::path &file) {
  if (ends_in(file, {".vtu", ".vtk", ".vtp", ".stl", ".obj"}))
    return read_vtk(file);
  if (ends_in(file, {".ply"}))
    return read_ply(file);
  if (ends_in(file, {".msh"}))
    return read_gmsh(file);
  if (ends_in(file, {".node", ".ele"}))
    return read_tetgen(file);
  if (ends_in(file, {".pts", ".elem", ".lon"}))
    return read_opencarp(file);
  if (ends_in(file, {".surf"}))
    return read_lone_surf(file);
  if (ends_in(file, {".xdmf", ".xmf"}))
    return read_xdmf(file);
  if (ends_in(file, {".h5", ".hdf5"}))
    throw RawMesh{file}.error("holds only the arrays of a mesh. Give the .xdmf file that describes them.");
  if (ends_in(file, {".bpts", ".belem", ".blon"}))
    throw RawMesh{file}.error("is in openCARP's binary format. Convert it to .pts and .elem.");
  if (is_nifti(file))
    throw RawMesh{file}.error("is an image, and a volume mesh is needed. heart_mesh init makes one from it.");
  throw RawMesh{file}.error("is not named like a mesh. Give a Gmsh (.msh), VTK (.vtu, .vtk), TetGen (.node), "
                            "openCARP (.pts) or XDMF (.xdmf) file, or a surface (.vtp, .stl, .obj, .ply).");
}

RawMesh read_all(const MeshInput &input, bool keeps_cells = true) {
  const fs::path file = main_file(input.file);
  RawMesh raw = is_folder(file) ? RawMesh{file} : read_raw(file);
  if (!keeps_cells)
    raw.cells = {};
  const bool has_face_file = !input.face_file.empty();
  if (has_face_file)
    raw.faces = {};
  Paths face_files;
  if (has_face_file || is_folder(file))
    face_files = surface_files(has_face_file ? input.face_file : file);
  else if (raw.faces.size() == 0 || !raw.has_label_arrays)
    face_files = own_face_files(file);
  // In a mere surface, the cells are the faces.
  const bool is_in_files = raw.cells.size() == 0 && raw.faces.size() == 0 && input.face_label_array.empty();
  choose_labels(raw, is_in_files ? "" : input.label_array, face_files.empty() ? input.face_label_array : "");
  add_names_of_pyansys(raw);
  for (const auto &[name, path] : input.field_files)
    add_field_file(raw, name, path);
  add_face_files(raw, face_files, is_in_files ? input.label_array : input.face_label_array);
  return raw;
}

void append_parts(const fs::path &file, Paths &files) {
  files.push_back(file);
  const auto append_endings = [&](std::initializer_list<const char *> endings) {
    for (const char *ending : endings)
      if (const fs::path part = fs::path(file).replace_extension(ending); part != file && fs::exists(part))
        files.push_back(part);
  };
  if (ends_in(file, {".node", ".ele"}))
    append_endings({".node", ".ele", ".sur", ".face"});
  if (ends_in(file, {".pts", ".elem"}))
    append_endings({".pts", ".elem", ".lon"});
  if (ends_in(file, {".xdmf", ".xmf"}))
    std::ranges::copy(data_files_of_xdmf(file), std::back_inserter(files));
}

} // namespace

bool is_nifti(const fs::path &file) {
  return ends_in(ends_in(file, {".gz"}) ? file.stem() : file, {".nii"});
}

RawMesh read_raw(const fs::path &file) {
  if (const std::string cause = why_missing(file); !cause.empty())
    throw input_error(cause);
  RawMesh raw = read_by_ending(file);
  raw.check_points();
  return raw;
}

Paths files_of(const MeshInput &input) {
  const fs::path file = main_file(input.file);
  Paths named = input.face_file.empty() ? own_face_files(file) : surface_files(input.face_file), files;
  std::ranges::copy(surface_files(file), std::back_inserter(named));
  for (const auto &[name, path] : input.field_files)
    named.push_back(path);
  for (const fs::path &path : named)
    append_parts(path, files);
  return files;
}

MeshInput with_companions(const fs::path &file, std::vector<std::string> *notes) {
  MeshInput input{file};
  if (const fs::path path = main_file(file); !is_folder(path)) {
    RawMesh raw = read_raw(path);
    raw.notes.clear(); // Reading the mesh will give them again.
    propose_companions(raw, !own_face_files(path).empty(), input);
    if (notes)
      std::ranges::copy(raw.notes, std::back_inserter(*notes));
  }
  return input;
}

MeshFile read_mesh(const MeshInput &input, double metres_per_unit) {
  return tidy(read_all(input), metres_per_unit);
}

MeshFile read_mesh(const fs::path &file, double metres_per_unit, const std::string &label_array) {
  return read_mesh(MeshInput{file, label_array}, metres_per_unit);
}

SurfaceFile read_surface(const fs::path &file, double metres_per_unit, const std::string &label_array) {
  return tidy_surface(read_all({file, label_array}, false), metres_per_unit);
}

std::variant<MeshFile, SurfaceFile> read_mesh_or_surface(const MeshInput &input, double metres_per_unit) {
  RawMesh raw = read_all(input);
  if (raw.cells.size() == 0 && raw.faces.size() > 0)
    return tidy_surface(std::move(raw), metres_per_unit);
  return tidy(std::move(raw), metres_per_unit);
}

} // namespace heart_em
