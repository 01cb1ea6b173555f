#include "anatomy/make_anatomy.h"
#include "apps/heart_mesh/mesh_arguments.h"
#include "base/quantity.h"
#include "heart/input.h"
#include "inspection/inspection.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

/// A file's own face labels stay. One without any gets ours, numbered in the order of their names.
MeshFile with_fibres(const Anatomy &anatomy, const Fibres &fibres, const LabelMap &labels,
                     const MeshFile &source) {
  MeshFile result = without_cells(source, labels.drop);
  MeshFields ours = fibres.fields(anatomy);
  ours.of_cells.merge(result.fields.of_cells);
  for (const auto &field : ours.of_cells)
    result.fields.of_points.erase(field.first);
  ours.of_points.merge(result.fields.of_points);
  result.fields = std::move(ours);

  LabelMap named = labels;
  if (Mesh &mesh = result.mesh; mesh.face_labels.empty()) {
    mesh.faces = {anatomy.mesh.faces.width};
    for (int label = 0; const auto &[name, faces] : anatomy.surfaces) {
      named.surfaces[name] = {++label};
      for (const Index face : faces)
        mesh.faces.push_back(anatomy.mesh.faces[face]);
      mesh.face_labels.resize(mesh.faces.size(), label);
    }
  }
  LabelNames names = names_of(named);
  result.names.of_cells.merge(names.of_cells);
  result.names.of_faces.merge(names.of_faces);
  return result;
}

MeshFile mesh_of_case(const std::filesystem::path &path) {
  const Input input(Communicator(MPI_COMM_SELF), path, {});
  try {
    if (!input.settings.mesh)
      throw setting_error("mesh", "is missing, so there is nothing to convert.");
    const MeshSettings &settings = *input.settings.mesh;
    MeshFile source;
    LabelMap labels = settings.labels;
    if (settings.shape) {
      LabelledMesh shape = generate(*settings.shape, settings.size, Cache::of_user(), settings.degree);
      source.mesh = std::move(shape.mesh);
      labels = std::move(shape.labels);
    } else {
      source = read_mesh(settings, unit_setting("mesh.unit", settings.unit, "m"));
    }
    const Anatomy anatomy = make_anatomy(source.mesh, labels);
    return with_fibres(anatomy, {input.settings.fibres, anatomy, settings.shape ? nullptr : &source}, labels,
                       source);
  } catch (const Error &error) {
    throw input.file->locate(error);
  }
}

class Convert : public Command {
public:
  std::string name() const override { return "convert"; }
  std::string summary() const override { return "Write a mesh in another format, with our fibres"; }
  std::vector<Argument> arguments() override {
    return mesh_.with(
        "The mesh, or a parameter file that names it",
        {{"--output", &output_, "The file to write: .vtu, .vtk, .msh, .xdmf, .node or .pts", true},
         {"--output-unit", &output_unit_, "Its unit; by default mm, and um for openCARP"},
         {"--overwrite", &overwrites_, "Replace the file if it exists"}});
  }

  void run() override {
    check_free(output_, overwrites_);
    if (output_unit_.empty())
      output_unit_ = usual_unit(output_);
    unit_setting("--output-unit", output_unit_, "m");
    save_mesh(output_, is_parameter_file(mesh_.file()) ? from_case() : from_mesh(), output_unit_);
  }

private:
  MeshFile from_case() const {
    if (const std::string option = mesh_.first_option(); !option.empty())
      throw input_error(option + " has no effect on a parameter file. Remove it.");
    return mesh_of_case(mesh_.file());
  }

  MeshFile from_mesh() const {
    const MeshInput input = mesh_.input();
    MeshFile file = read_mesh(input, 1);
    const Proposal proposal = propose(input, file, mesh_.givens());
    fmt::print("{}\n", describe(file, proposal));
    return with_fibres(proposal.anatomy, lay_fibres(proposal, file), proposal.labels, file);
  }

  MeshArguments mesh_;
  std::string output_, output_unit_;
  bool overwrites_ = false;
};

} // namespace

std::unique_ptr<Command> convert_command() {
  return std::make_unique<Convert>();
}

} // namespace heart_em
