#include "apps/heart_mesh/build.h"
#include "base/error.h"
#include "inspection/inspection.h"
#include "io/files.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

/// A file that cannot run is the one that most needs looking at, so its fault ends nothing.
std::string obstacle_to(const std::function<void()> &work) {
  try {
    work();
    return {};
  } catch (const Error &error) {
    return fmt::format("warning: {}{}{}\n", error.key(), error.key().empty() ? "" : " ", error.what());
  }
}

class Inspect : public Command {
public:
  std::string name() const override { return "inspect"; }
  std::string summary() const override { return "Describe and draw a mesh, a surface or a segmentation"; }
  std::vector<Argument> arguments() override {
    return mesh_.with(
        "A volume mesh, a surface or a NIfTI segmentation",
        {{"--picture", &picture_, "The PNG file to write; by default NAME_inspected.png, in this folder"}});
  }

  void run() override {
    if (picture_.empty())
      picture_ = name_of(mesh_.file()) + "_inspected.png";
    if (!picture_.ends_with(".png"))
      throw input_error("--picture is \"" + picture_ + "\"; expected a name that ends in .png.");
    if (is_nifti(mesh_.file()))
      return inspect(read_image(mesh_));
    const MeshInput input = mesh_.input();
    auto content = read_mesh_or_surface(input, 1);
    if (auto *surface = std::get_if<SurfaceFile>(&content))
      return inspect(*surface);
    inspect(std::get<MeshFile>(content), input);
  }

private:
  void inspect(MeshFile &file, const MeshInput &input) const {
    Proposal proposal = begin_proposal(input, file, mesh_.givens());
    const std::string obstacle = obstacle_to([&] { complete_proposal(proposal, file, mesh_.givens()); });
    fmt::print("{}\n{}", describe(file, proposal), obstacle);
    save(portrait(file, proposal));
  }

  void inspect(SurfaceFile &surface) const {
    to_metres(surface.points, mesh_.unit(), surface.notes);
    inspect_source(describe(surface), surface, previewer(surface, mesh_));
  }

  void inspect(const LabelImage &image) const {
    const SurfaceFile outline = outline_of(image);
    if (outline.points.empty())
      throw input_error(
          mesh_.file().string() +
          " has nothing to show but background and specks. Give the file that holds the heart's labels.");
    inspect_source(describe(image), outline, previewer(label_source(image), mesh_));
  }

  void inspect_source(const std::string &description, const SurfaceFile &outline,
                      const Previewer &make_mesh) const {
    fmt::print("{}\nThe mesh that init would make of it for the mechanics:\n", description);
    std::fflush(stdout);
    Preview made;
    const std::string obstacle = obstacle_to([&] { made = make_mesh(); });
    fmt::print("{}\n", obstacle.empty() ? describe(made.mesh, made.proposal) : obstacle);
    save(portrait(made.mesh, made.proposal, outline));
  }

  void save(const std::string &png) const {
    write_atomically(picture_, png);
    fmt::print("Drew {}.\n", picture_);
  }

  MeshArguments mesh_;
  std::string picture_;
};

} // namespace

std::unique_ptr<Command> inspect_command() {
  return std::make_unique<Inspect>();
}

} // namespace heart_em
