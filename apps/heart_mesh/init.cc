#include "anatomy/make_anatomy.h"
#include "apps/heart_mesh/build.h"
#include "base/error.h"
#include "base/units.h"
#include "inspection/inspection.h"
#include "reconstruction/remesh.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

class Init : public Command {
public:
  std::string name() const override { return "init"; }
  std::string summary() const override {
    return "Write a parameter file that runs a mesh, a surface or a segmentation";
  }
  std::vector<Argument> arguments() override {
    return mesh_.with(
        "A volume mesh, a surface or a NIfTI segmentation",
        builder_.after(
            {{"--output", &output_, "The parameter file; by default the mesh's name, in this folder"},
             {"--keep-mesh", &keeps_mesh_, "Run the mechanics on this mesh, however fine it is"},
             {"--overwrite", &overwrites_, "Replace the files of an earlier call"}}));
  }

  void run() override {
    if (output_.empty())
      output_ = name_of(mesh_.file()) + ".yaml";
    if (!is_parameter_file(output_))
      throw input_error("--output is \"" + output_ + "\"; expected a name that ends in .yaml.");
    check_free(output_, overwrites_);
    write_parameter_file(output_, proposal());
    fmt::print("Wrote {0}. Check its guesses, and then: mpirun -np 2 heart_em {0}\n", output_);
  }

private:
  Proposal proposal() const {
    if (is_nifti(mesh_.file()))
      return builder_.from_image(mesh_, built_paths());
    const MeshInput input = mesh_.input();
    auto content = read_mesh_or_surface(input, 1);
    if (auto *surface = std::get_if<SurfaceFile>(&content))
      return builder_.from_surface(std::move(*surface), mesh_, built_paths());
    builder_.check_unused();
    auto &file = std::get<MeshFile>(content);
    Proposal proposal = propose(input, file, mesh_.givens());
    lay_fibres(proposal, file); // Better refused now than at the start of the run.
    fmt::print("{}\n", describe(file, proposal));
    if (const auto size = coarser_size(proposal); size && !keeps_mesh_)
      coarsen(proposal, file, *size);
    return proposal;
  }

  MeshBuilder::Paths built_paths() const {
    if (keeps_mesh_)
      throw input_error(mesh_.file().string() + " holds no volume mesh to keep. Leave out --keep-mesh.");
    return {beside_output("_mechanics.vtu"), beside_output("_waves.vtu")};
  }

  std::filesystem::path beside_output(const std::string &ending) const {
    std::filesystem::path path = output_;
    path.replace_filename(path.stem().string() + ending);
    check_free(path, overwrites_);
    return path;
  }

  /// Gives the mechanics a new mesh. The waves keep the user's, or a copy where one set of keys cannot read
  /// both.
  Proposal coarsened(Proposal proposal, const MeshFile &file, double size) const {
    const MeshFile heart = without_cells(file, proposal.labels.drop);
    const MeshFile coarse = remesh(heart, size);
    const bool needs_copy = !proposal.labels.drop.empty() || !proposal.input.label_array.empty() ||
                            !proposal.input.face_label_array.empty() || !proposal.input.field_files.empty();
    proposal.labels.drop.clear();
    proposal.anatomy = make_anatomy(coarse.mesh, proposal.labels);
    proposal.notes.push_back(fmt::format("The mechanics has a mesh of {:.2g} mm, made from {}.",
                                         size / units::mm, proposal.input.file.string()));
    proposal.notes.insert(proposal.notes.end(), coarse.notes.begin(), coarse.notes.end());
    const auto write = [&](const std::string &ending, const MeshFile &content) {
      const std::filesystem::path path = beside_output(ending);
      save_mesh(path, content, proposal.unit);
      return MeshInput{path};
    };
    proposal.fine_input = needs_copy ? write("_waves.vtu", heart) : proposal.input;
    proposal.input = write("_mechanics.vtu", coarse);
    return proposal;
  }

  void coarsen(Proposal &proposal, const MeshFile &file, double size) const {
    for (const char *ending : {"_mechanics.vtu", "_waves.vtu"})
      beside_output(ending);
    fmt::print("Making a mesh of {:.2g} mm for the mechanics.\n", size / units::mm);
    try {
      proposal = coarsened(proposal, file, size);
    } catch (const Error &error) {
      if (error.code() != ExitCode::bad_input)
        throw;
      fmt::print("warning: the mechanics keeps the fine mesh, and will be slow. The new one failed: {} {}\n",
                 error.key(), error.what());
    }
  }

  MeshArguments mesh_;
  MeshBuilder builder_;
  std::string output_;
  bool keeps_mesh_ = false, overwrites_ = false;
};

} // namespace

std::unique_ptr<Command> init_command() {
  return std::make_unique<Init>();
}

} // namespace heart_em
