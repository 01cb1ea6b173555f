#include "apps/heart_mesh/command.h"
#include "base/error.h"
#include "base/quantity.h"
#include "mesh_io/mesh_file.h"
#include "shapes/shapes.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

ShapeSettings shape_named(const std::string &word) {
  ShapeSettings shape;
  std::vector<std::string> names;
  const Section section = declarations(shape);
  for (const Section::Entry &entry : section.entries()) {
    if (Section inner; entry.key == word) {
      std::get<Section::Group>(entry.target).declare(inner);
      return shape;
    }
    names.push_back(entry.key);
  }
  throw input_error(fmt::format("\"{}\" is not a built-in shape. {}", word, suggestion(word, names)));
}

class Generate : public Command {
public:
  std::string name() const override { return "generate"; }
  std::string summary() const override { return "Write a built-in shape"; }
  std::vector<Argument> arguments() override {
    return {{"shape", &shape_, "slab, ventricle, biventricle or heart", true},
            {"--output", &output_, "The VTU file to write", true},
            {"--size", &size_, "The mean edge length; by default " + size_}};
  }

  void run() override {
    const double size = quantity_setting("--size", size_, "m");
    const Mesh mesh = generate(shape_named(shape_), size, Cache::of_user()).mesh;
    write_vtu(output_, mesh);
    fmt::print("Wrote {}: {} points and {} cells.\n", output_, mesh.n_points(), mesh.cells.size());
  }

private:
  std::string shape_, output_, size_ = "4 mm";
};

} // namespace

std::unique_ptr<Command> generate_command() {
  return std::make_unique<Generate>();
}

} // namespace heart_em
