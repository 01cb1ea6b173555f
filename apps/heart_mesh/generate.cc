#include "apps/heart_mesh/mesh_arguments.h"
#include "base/error.h"
#include "base/quantity.h"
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
            {"--output", &output_,
             "The file to write, in mm, or in um for openCARP: .vtu, .vtk, .msh, .xdmf, .node or .pts", true},
            {"--size", &size_, "The mean edge length; by default " + size_},
            {"--overwrite", &overwrites_, "Replace the file if it exists"}};
  }

  void run() override {
    check_free(output_, overwrites_);
    const double size = quantity_setting("--size", size_, "m");
    LabelledMesh shape = generate(shape_named(shape_), size, Cache::of_user());
    save_mesh(output_, {.mesh = std::move(shape.mesh), .names = names_of(shape.labels)}, usual_unit(output_));
  }

private:
  std::string shape_, output_, size_ = "4 mm";
  bool overwrites_ = false;
};

} // namespace

std::unique_ptr<Command> generate_command() {
  return std::make_unique<Generate>();
}

} // namespace heart_em
