#include "apps/heart_mesh/mesh_arguments.h"

#include "base/error.h"
#include "base/quantity.h"

#include <algorithm>
#include <charconv>
#include <fmt/format.h>
#include <set>

namespace heart_em {
namespace {

/// The existing files that would be read as one mesh with this one, or else the file itself.
std::vector<std::filesystem::path> existing_parts(const std::filesystem::path &file) {
  const bool has_parts =
      std::set<std::filesystem::path>{".pts", ".elem", ".node", ".ele"}.contains(file.extension());
  std::vector parts = has_parts ? files_of({file}) : std::vector{file};
  std::erase_if(parts, [](const std::filesystem::path &part) {
    std::error_code ignored;
    return !std::filesystem::exists(part, ignored);
  });
  return parts;
}

/// Whether a part of a mesh is named as we would name it. We write surfaces as in heart.7.base.surf.
bool is_named_by_us(const std::filesystem::path &part, const std::filesystem::path &mesh) {
  const std::string suffix = part.filename().string().substr(mesh.stem().string().size());
  const std::size_t end_of_label = suffix.find_first_not_of("-0123456789", 1);
  return part.extension() != ".surf" || (suffix[0] == '.' && end_of_label > 1 && suffix[end_of_label] == '.');
}

} // namespace

std::vector<Argument> MeshArguments::with(const std::string &file_help, const std::vector<Argument> &own) {
  std::vector<Argument> all{
      {"file", &file_, file_help, true},
      {"--unit", &unit_, "The unit of its coordinates, such as mm; by default a guess"},
      {"--label", &labels_, "What a cell label is, as in 31=LV or 60=drop; by default a guess"},
      {"--label-array", &label_array_, "The array that holds the labels of the cells"},
      {"--face-label-array", &face_label_array_, "The array that holds the labels of the faces"},
      {"--face-file", &face_file_, "A file of labelled faces, or a folder of surfaces"}};
  all.insert(all.end(), own.begin(), own.end());
  return all;
}

MeshInput MeshArguments::input() const {
  std::vector<std::string> notes;
  MeshInput input = is_nifti(file_) ? MeshInput{file_} : with_companions(file_, &notes);
  for (const std::string &note : notes)
    if (face_file_.empty() || !note.ends_with("its faces."))
      fmt::print("{}\n", note);
  input.label_array = label_array_;
  input.face_label_array = face_label_array_;
  if (!face_file_.empty())
    input.face_file = face_file_;
  return input;
}

Givens MeshArguments::givens() const {
  Givens givens{unit_};
  for (const std::string &text : labels_) {
    int label = 0;
    const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), label);
    if (fault != std::errc() || *end != '=')
      throw input_error(fmt::format("--label is \"{}\"; expected a number and a region, as in 31=LV.", text));
    if (!givens.meanings.emplace(label, end + 1).second)
      throw input_error(fmt::format("--label names {} twice. Give each label one meaning.", label));
  }
  return givens;
}

std::string MeshArguments::first_option() const {
  for (const auto &[name, text] : {std::pair{"--unit", &unit_},
                                   {"--label-array", &label_array_},
                                   {"--face-label-array", &face_label_array_},
                                   {"--face-file", &face_file_}})
    if (!text->empty())
      return name;
  return labels_.empty() ? "" : "--label";
}

std::string name_of(const std::filesystem::path &mesh) {
  const std::filesystem::path path = std::filesystem::absolute(mesh).lexically_normal();
  const std::filesystem::path stem = (path.has_filename() ? path : path.parent_path()).stem();
  return path.extension() == ".gz" ? stem.stem() : stem;
}

bool is_parameter_file(const std::filesystem::path &file) {
  return file.extension() == ".yaml" || file.extension() == ".yml";
}

std::string usual_unit(const std::filesystem::path &file) {
  return file.extension() == ".pts" || file.extension() == ".elem" ? "um" : "mm";
}

LabelNames names_of(const LabelMap &labels) {
  LabelNames names;
  for (const auto &[lists, by_label] :
       {std::pair{&labels.regions, &names.of_cells}, {&labels.surfaces, &names.of_faces}})
    for (const auto &[name, list] : *lists)
      for (const int label : list)
        by_label->emplace(label, list.size() == 1 ? name : fmt::format("{}_{}", name, label));
  return names;
}

void save_mesh(const std::filesystem::path &file, const MeshFile &content, const std::string &unit) {
  std::vector<std::string> written;
  for (const std::filesystem::path &path : write_mesh(file, content, unit_setting("the unit", unit, "m")))
    written.push_back(path);
  fmt::print("Wrote {}: {} points and {} cells, in {}.\n", fmt::join(written, ", "), content.mesh.n_points(),
             content.mesh.cells.size(), unit);
  for (const std::filesystem::path &part : existing_parts(file)) {
    std::error_code error;
    const auto is_it = [&](const std::string &path) {
      return std::filesystem::equivalent(path, part, error);
    };
    if (std::ranges::any_of(written, is_it))
      continue;
    if (!is_named_by_us(part, file)) {
      fmt::print(
          "warning: {} stays, and its name makes it a part of the new mesh. If it is none, rename it.\n",
          part.string());
      continue;
    }
    if (std::filesystem::remove(part, error); error)
      throw run_error(fmt::format("cannot remove {}, a part of the mesh that was replaced: {}. Move it away.",
                                  part.string(), error.message()));
    fmt::print("Removed {}, a part of the mesh that was replaced.\n", part.string());
  }
}

void check_free(const std::filesystem::path &file, bool overwrite) {
  if (const auto parts = existing_parts(file); !overwrite && !parts.empty())
    throw input_error(parts[0].string() + " exists. Name another with --output, or add --overwrite.");
}

} // namespace heart_em
