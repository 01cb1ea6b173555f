#pragma once

#include "apps/heart_mesh/mesh_arguments.h"
#include "base/error.h"
#include "reconstruction/build_heart.h"

namespace heart_em {

/// The part of `init` that makes both meshes, for a file that holds no volume mesh.
class MeshBuilder {
public:
  /// Of the meshes for the mechanics and for the waves.
  using Paths = std::array<std::filesystem::path, 2>;

  /// The arguments of the command, followed by those for building.
  std::vector<Argument> after(std::vector<Argument> own);
  /// Refuses the options for building, for which a volume mesh has no use.
  void check_unused() const;

  /// Both write the meshes, and print what they hold. The surface comes in its own unit.
  Proposal from_image(const MeshArguments &mesh, const Paths &paths) const;
  Proposal from_surface(SurfaceFile surface, const MeshArguments &mesh, const Paths &paths) const;

private:
  HeartRecipe sizes_and_walls() const;
  Proposal build(const LabelSource &source, std::vector<std::string> notes, const MeshArguments &mesh,
                 const Paths &paths) const;
  Proposal fill(const SurfaceFile &surface, const MeshArguments &mesh, const Paths &paths) const;

  std::string size_, fine_size_;
  std::vector<std::string> walls_;
};

/// The mesh that `init` would make for the mechanics, and what it would guess. No file is written.
struct Preview {
  MeshFile mesh;
  Proposal proposal;
};
/// The options are checked at once, and the shapes only when it is called.
using Previewer = std::function<Preview()>;
Previewer previewer(const LabelSource &source, const MeshArguments &mesh);
/// The surface is in metres.
Previewer previewer(const SurfaceFile &surface, const MeshArguments &mesh);

LabelImage read_image(const MeshArguments &mesh);

/// The result of `work`, whose messages of bad input know nothing of the file, and get its name.
auto naming_file(const MeshArguments &mesh, const auto &work) {
  try {
    return work();
  } catch (const Error &error) {
    if (error.code() != ExitCode::bad_input || !error.key().empty())
      throw;
    throw input_error(mesh.file().string() + ": " + error.what());
  }
}

double positive_length(const std::string &option, const std::string &text);

/// Takes points from the unit of their file, which is guessed if `unit` is empty, to metres. Returns the
/// unit.
std::string to_metres(std::vector<Vec3> &points, std::string unit, std::vector<std::string> &notes);

} // namespace heart_em
