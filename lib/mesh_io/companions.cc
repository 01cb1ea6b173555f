#include "mesh_io/scanner.h"
#include "mesh_io/steps.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace heart_em {
namespace {

namespace fs = std::filesystem;

using Hints = std::initializer_list<std::string_view>;

/// Whether `word` stands in `name` with no letter or digit next to it.
bool has_word(const std::string &name, const std::string &word) {
  const auto is_joined = [&](std::size_t i) {
    return i < name.size() && std::isalnum(static_cast<unsigned char>(name[i]));
  };
  for (auto at = name.find(word); at != name.npos; at = name.find(word, at + 1))
    if (!is_joined(at - 1) && !is_joined(at + word.size()))
      return true;
  return false;
}

/// The meshes of one atlas have the same numbers of cells, so a table fits them all. Its name tells whose it
/// is.
bool is_named_after_another(const fs::path &file, const fs::path &mesh, const Paths &beside) {
  return std::ranges::any_of(beside, [&](const fs::path &other) {
    return other != file && ending_of(other) == ending_of(mesh) &&
           lower_case(other.stem()).find("fib") == std::string::npos && has_word(file.stem(), other.stem()) &&
           !has_word(mesh.stem(), other.stem());
  });
}

/// The first file beside the mesh that has a hint and no veto in its name, and that `fits`. One whose name
/// starts like the mesh's comes first.
fs::path first_fitting(RawMesh &mesh, std::string_view content, Hints hints, Hints vetoes, const auto &fits) {
  Paths files = files_in(mesh.file.parent_path());
  const std::string own = mesh.file.stem();
  std::ranges::stable_sort(files, std::greater(), [&](const fs::path &file) {
    return std::ranges::mismatch(own, file.stem().string()).in1 - own.begin();
  });
  std::string obstacle;
  for (const fs::path &file : files) {
    const auto is_in_name = [&, stem = lower_case(file.stem())](std::string_view word) {
      return stem.find(word) != stem.npos || word == ending_of(file);
    };
    if ((file.stem() == own && !is_vector_table(file)) || std::ranges::none_of(hints, is_in_name) ||
        std::ranges::any_of(vetoes, is_in_name) || is_named_after_another(file, mesh.file, files))
      continue;
    try {
      if (fits(file)) {
        mesh.note(fmt::format("guessed that {} holds its {}.", file.filename().string(), content));
        return file;
      }
    } catch (const Error &error) {
      // Any other is no mesh file, or belongs to another mesh.
      if (obstacle.empty() && is_vector_table(file) && content != "faces")
        obstacle = error.what();
    }
  }
  if (!obstacle.empty())
    mesh.note(fmt::format("passed over a file named like its {}: {}", content, obstacle));
  return {};
}

bool has_field(const RawMesh &mesh, std::string_view hint) {
  for (const Fields *fields : {&mesh.cells.fields, &mesh.point_fields})
    for (const auto &[name, field] : *fields)
      if (field.n_components == 3 && lower_case(name).find(hint) != name.npos)
        return true;
  return false;
}

} // namespace

void propose_companions(RawMesh &mesh, bool has_face_files, MeshInput &input) {
  if (mesh.cells.size() == 0)
    return;
  const auto labels_faces = [&](const fs::path &file) {
    RawMesh trial = mesh;
    add_face_files(trial, {file}, "");
    return trial.points.size() == mesh.points.size() &&
           std::ranges::count(trial.faces.labels, trial.faces.labels.at(0)) < trial.faces.size();
  };
  if (mesh.faces.size() == 0 && !has_face_files)
    input.face_file =
        first_fitting(mesh, "faces", {"bound", "surf", "face", "tri", "ffun", "mf", "mark", "tag"}, {".surf"},
                      labels_faces);

  const auto propose = [&](const std::string &name, Hints hints, Hints vetoes) {
    const fs::path file = first_fitting(mesh, name + "s", hints, vetoes, [&](const fs::path &path) {
      RawMesh trial = mesh;
      add_field_file(trial, name, path);
      return true;
    });
    if (!file.empty())
      input.field_files[name] = file;
  };
  if (!has_field(mesh, "fib"))
    propose("fibre", {"fib", "f0", ".fib", ".bases"}, {"sheet", "normal", "s0", "n0"});
  if (input.field_files.contains("fibre"))
    propose("sheet", {"sheet", "s0", ".bases"}, {"normal", "n0"});
}

void add_names_of_pyansys(RawMesh &raw) {
  const fs::path file = fs::path(raw.file).replace_extension(".namemap.json");
  if (std::error_code ignored; !raw.has_label_arrays || !fs::is_regular_file(file, ignored))
    return;
  const auto json = nlohmann::json::parse(bytes_of(file, 1 << 20), nullptr, false);
  for (const auto &[items, array] : {std::pair{&raw.cells, "_volume-id"}, {&raw.faces, "_surface-id"}}) {
    const char *key = items == &raw.cells ? "_volume_id_to_name" : "_surface_id_to_name";
    // An array that is still a field is not the one that gave the labels.
    if (!items->fields.contains(array) && json.contains(key))
      for (const auto &entry : json[key].items())
        if (double label = 0;
            parse_number(entry.key(), label) && std::abs(label) < 2e9 && entry.value().is_string())
          items->names[static_cast<int>(label)] = printable(entry.value().get<std::string>());
  }
}

} // namespace heart_em
