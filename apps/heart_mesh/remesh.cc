#include "reconstruction/remesh.h"
#include "apps/heart_mesh/build.h"
#include "base/error.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

class Remesh : public Command {
public:
  std::string name() const override { return "remesh"; }
  std::string summary() const override { return "Mesh a volume anew, or fill a surface, keeping the labels"; }
  std::vector<Argument> arguments() override {
    return mesh_.with("A volume mesh or a closed surface",
                      {{"--output", &output_, "The mesh to write, in the same unit", true},
                       {"--size", &size_, "The mean edge length, as in 4mm", true},
                       {"--overwrite", &overwrites_, "Replace the file of an earlier call"}});
  }

  void run() override {
    if (!mesh_.labels().empty())
      throw input_error("remesh keeps the labels as they are. Leave out --label.");
    const double size = positive_length("--size", size_);
    check_free(output_, overwrites_);
    auto original = read_mesh_or_surface(mesh_.input(), 1);
    auto *volume = std::get_if<MeshFile>(&original);
    auto *surface = std::get_if<SurfaceFile>(&original);
    std::vector<std::string> &notes = volume ? volume->notes : surface->notes;
    const std::string unit = to_metres(volume ? volume->mesh.points : surface->points, mesh_.unit(), notes);
    print(notes);
    const MeshFile result =
        naming_file(mesh_, [&] { return volume ? remesh(*volume, size) : fill_surface(*surface, size); });
    print(result.notes);
    save_mesh(output_, result, unit);
  }

private:
  static void print(const std::vector<std::string> &notes) {
    for (const std::string &note : notes)
      fmt::print("{}\n", note);
  }

  MeshArguments mesh_;
  std::string output_, size_;
  bool overwrites_ = false;
};

} // namespace

std::unique_ptr<Command> remesh_command() {
  return std::make_unique<Remesh>();
}

} // namespace heart_em
