#include "apps/heart_mesh/build.h"

#include "anatomy/make_anatomy.h"
#include "base/quantity.h"
#include "base/units.h"
#include "inspection/inspection.h"
#include "reconstruction/remesh.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

const std::string built_unit = "mm";

void append(std::vector<std::string> &notes, const std::vector<std::string> &more) {
  notes.insert(notes.end(), more.begin(), more.end());
}

void announce_meshing() {
  fmt::print("Making both meshes, which takes a minute or two.\n");
  std::fflush(stdout);
}

/// It is less than a millimetre for a small heart.
double adult_millimetre(const SurfaceFile &surface) {
  constexpr double adult_extent = 80; // Of the least adult ventricle [mm].
  return std::min(units::mm, label_source(surface).box.longest_edge() / adult_extent);
}

Proposal finished(Proposal proposal, const MeshFile &coarse, std::vector<std::string> notes,
                  const MeshArguments &mesh) {
  notes.insert(notes.begin(), fmt::format("The meshes were made from {}.", mesh.file().string()));
  append(notes, proposal.notes);
  proposal.notes = std::move(notes);
  fmt::print("{}\n", describe(coarse, proposal));
  lay_fibres(proposal, coarse);
  return proposal;
}

} // namespace

std::vector<Argument> MeshBuilder::after(std::vector<Argument> own) {
  own.insert(own.end(),
             {{"--size", &size_, "For an image or a surface: the mean edge for the mechanics, as in 5mm"},
              {"--fine-size", &fine_size_, "The same for the electrophysiology, as in 1.6mm"},
              {"--wall", &walls_, "The least thickness of a wall that is added, as in RV=4mm"}});
  return own;
}

void MeshBuilder::check_unused() const {
  if (!size_.empty() || !fine_size_.empty() || !walls_.empty())
    throw input_error(
        "--size, --fine-size and --wall are for images and surfaces. To change the size of a volume "
        "mesh, use heart_mesh remesh.");
}

HeartRecipe MeshBuilder::sizes_and_walls() const {
  const auto length = [](const std::string &option, const std::string &text) {
    return text.empty() ? std::nullopt : std::optional(positive_length(option, text));
  };
  return {{}, parse_walls(walls_), length("--size", size_), length("--fine-size", fine_size_)};
}

LabelImage read_image(const MeshArguments &mesh) {
  if (const MeshInput input = mesh.input();
      !(input.label_array + input.face_label_array).empty() || !input.face_file.empty())
    throw input_error(
        "An image has no arrays or faces. Leave out --label-array, --face-label-array and --face-file.");
  return read_nifti(mesh.file(), mesh.unit().empty()
                                     ? std::nullopt
                                     : std::optional(unit_setting("--unit", mesh.unit(), "m")));
}

Proposal MeshBuilder::from_image(const MeshArguments &mesh, const Paths &paths) const {
  const LabelImage image = read_image(mesh);
  return build(label_source(image), image.notes, mesh, paths);
}

Proposal MeshBuilder::from_surface(SurfaceFile surface, const MeshArguments &mesh, const Paths &paths) const {
  to_metres(surface.points, mesh.unit(), surface.notes);
  if (naming_file(mesh, [&] { return labels_are_parts(surface); }))
    return build(label_source(surface), surface.notes, mesh, paths);
  return fill(surface, mesh, paths);
}

Proposal MeshBuilder::build(const LabelSource &source, std::vector<std::string> notes,
                            const MeshArguments &mesh, const Paths &paths) const {
  HeartRecipe recipe = sizes_and_walls();
  recipe.labels = GivenMeanings::parse(mesh.labels());
  announce_meshing();
  const BuiltHeart heart = naming_file(mesh, [&] { return build_heart(source, recipe); });
  save_mesh(paths[0], heart.coarse, built_unit);
  save_mesh(paths[1], heart.fine, built_unit);
  Proposal proposal{{paths[0]}, {paths[1]}, built_unit, heart.labels};
  proposal.anatomy = make_anatomy(heart.coarse.mesh, heart.labels);
  append(notes, heart.notes);
  return finished(std::move(proposal), heart.coarse, std::move(notes), mesh);
}

Proposal MeshBuilder::fill(const SurfaceFile &surface, const MeshArguments &mesh, const Paths &paths) const {
  const HeartRecipe recipe = sizes_and_walls();
  if (!recipe.walls.empty())
    throw input_error(mesh.file().string() + " is filled as it is, and gets no walls. Leave out --wall.");
  const double mm = adult_millimetre(surface);
  std::vector<std::string> notes = surface.notes;
  notes.emplace_back("The surface is filled as it is, since it has no labels for the parts of a heart.");
  announce_meshing();
  const MeshFile filled =
      naming_file(mesh, [&] { return fill_surface(surface, recipe.size.value_or(usual_size * mm)); });
  append(notes, filled.notes);
  save_mesh(paths[0], filled, built_unit);
  MeshFile coarse = read_mesh(paths[0], 1);
  Proposal proposal = propose({paths[0]}, coarse, {built_unit, mesh.givens().meanings});
  if (!filled.notes.empty() && !recipe.fine_size) {
    notes.emplace_back(
        "The waves run on the subdivided mesh of the mechanics, so that both have the same repairs.");
    return finished(std::move(proposal), coarse, std::move(notes), mesh);
  }
  try {
    const MeshFile fine = fill_surface(surface, recipe.fine_size.value_or(usual_fine_size * mm));
    make_anatomy(fine.mesh, proposal.labels); // It may show a hole that the coarse mesh closes.
    append(notes, fine.notes);
    save_mesh(paths[1], fine, built_unit);
    proposal.fine_input = {paths[1]};
  } catch (const Error &error) {
    if (error.code() != ExitCode::bad_input || recipe.fine_size)
      throw;
    notes.push_back(
        fmt::format("The waves run on the subdivided mesh of the mechanics, since a finer one failed: {} {}",
                    error.key(), error.what()));
  }
  return finished(std::move(proposal), coarse, std::move(notes), mesh);
}

Previewer previewer(const LabelSource &source, const MeshArguments &mesh) {
  const HeartRecipe recipe{.labels = GivenMeanings::parse(mesh.labels()), .has_fine_mesh = false};
  return [source, recipe, &mesh] {
    BuiltHeart heart = naming_file(mesh, [&] { return build_heart(source, recipe); });
    Proposal proposal{.unit = built_unit, .labels = heart.labels, .notes = heart.notes};
    proposal.anatomy = make_anatomy(heart.coarse.mesh, heart.labels);
    return Preview{std::move(heart.coarse), std::move(proposal)};
  };
}

Previewer previewer(const SurfaceFile &surface, const MeshArguments &mesh) {
  if (naming_file(mesh, [&] { return labels_are_parts(surface); }))
    return previewer(label_source(surface), mesh);
  return [&surface, &mesh, meanings = mesh.givens().meanings] {
    MeshFile filled =
        naming_file(mesh, [&] { return fill_surface(surface, usual_size * adult_millimetre(surface)); });
    Proposal proposal = propose({mesh.file()}, filled, {"m", meanings});
    proposal.unit = built_unit;
    return Preview{std::move(filled), std::move(proposal)};
  };
}

double positive_length(const std::string &option, const std::string &text) {
  const double length = quantity_setting(option, text, "m");
  if (!(length > 0))
    throw setting_error(option, fmt::format("is \"{}\"; expected a positive length, as in 4mm.", text));
  return length;
}

std::string to_metres(std::vector<Vec3> &points, std::string unit, std::vector<std::string> &notes) {
  if (unit.empty()) {
    unit = likely_unit(points).first;
    notes.push_back(fmt::format("Guessed that the unit is {}; --unit corrects that.", unit));
  }
  scale_to_metres(points, unit);
  return unit;
}

} // namespace heart_em
