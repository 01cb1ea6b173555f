#include "apps/heart_mesh/mesh_arguments.h"
#include "base/error.h"
#include "inspection/inspection.h"
#include "io/files.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

class Inspect : public Command {
public:
  std::string name() const override { return "inspect"; }
  std::string summary() const override { return "Describe a volume mesh, and draw it"; }
  std::vector<Argument> arguments() override {
    return mesh_.with("The mesh", {{"--picture", &picture_,
                                    "The PNG file to write; by default the mesh's name, in this folder"}});
  }

  void run() override {
    if (picture_.empty())
      picture_ = name_of(mesh_.file()) + ".png";
    if (!picture_.ends_with(".png"))
      throw input_error("--picture is \"" + picture_ + "\"; expected a name that ends in .png.");
    const MeshInput input = mesh_.input();
    MeshFile file = read_mesh(input, 1);
    Proposal proposal = begin_proposal(input, file, mesh_.givens());
    // A mesh that cannot run is the one that most needs looking at.
    std::string obstacle;
    try {
      complete_proposal(proposal, file, mesh_.givens());
    } catch (const Error &error) {
      obstacle = error.what();
    }
    fmt::print("{}\n", describe(file, proposal));
    if (!obstacle.empty())
      fmt::print("warning: {}\n", obstacle);
    write_atomically(picture_, portrait(file, proposal));
    fmt::print("Drew {}.\n", picture_);
  }

private:
  MeshArguments mesh_;
  std::string picture_;
};

} // namespace

std::unique_ptr<Command> inspect_command() {
  return std::make_unique<Inspect>();
}

} // namespace heart_em
