#include "reconstruction/build_heart.h"

#include "anatomy/heart_parts.h"
#include "base/error.h"
#include "base/units.h"
#include "reconstruction/alignment.h"
#include "reconstruction/heart_body.h"
#include "reconstruction/pools.h"
#include "reconstruction/recognise.h"
#include "shapes/heart_geometry.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

/// As flags that the user can copy and correct.
std::string guessed_labels(const Segmentation &heart) {
  std::map<int, std::set<std::string>> meanings;
  for (const Segmentation::Part &part : heart.parts)
    if (part.label && part.meaning && !part.is_given)
      meanings[*part.label].insert(part.meaning->word());
  std::map<std::string, std::set<int>> labels;
  std::string text, splits;
  for (const auto &[label, words] : meanings)
    if (words.size() == 1)
      labels[*words.begin()].insert(label);
    else
      splits += fmt::format(" (label {} is split into {})", label, fmt::join(words, " and "));
  for (const auto &[word, list] : labels)
    text += fmt::format(" --label {}={}", fmt::join(list, ","), word);
  text += splits;
  return text.empty() ? text : "Guessed from shapes and contacts:" + text;
}

MeshFile with_names(LabelledMesh shape) {
  MeshFile file{std::move(shape.mesh)};
  for (const auto &[word, labels] : shape.labels.regions)
    file.names.of_cells[labels[0]] = word;
  for (const auto &[word, labels] : shape.labels.surfaces)
    file.names.of_faces[labels[0]] = word;
  return file;
}

double meshed_volume(const Mesh &mesh, Region cavity) {
  std::vector<Index> faces;
  for (Index face = 0; face < mesh.faces.size(); ++face)
    if (mesh.face_labels[face] == heart_geometry::label_of(cavity))
      faces.push_back(face);
  return cavity_volume(mesh, faces);
}

BuiltHeart mesh_body(const HeartBody &body, double size, double fine_size) {
  LabelledMesh coarse = body.mesh(size), fine = fine_size == size ? coarse : body.mesh(fine_size);
  if (coarse.labels.regions != fine.labels.regions)
    throw input_error(fmt::format("A valve or the caps are lost in a mesh of {:g} mm. Choose a smaller size.",
                                  std::max(size, fine_size) / units::mm));
  const double reach = 1.5 * std::max(size, fine_size);
  remove_unmatched_muscle(fine.mesh, coarse.mesh, reach);
  remove_unmatched_muscle(coarse.mesh, fine.mesh, reach);
  LabelMap labels = coarse.labels;
  return {with_names(std::move(coarse)), with_names(std::move(fine)), std::move(labels), body.notes()};
}

/// Where the mesher fails, rounding the shapes further often takes away the cause.
BuiltHeart mesh_pools(const Segmentation &heart, const BloodPools &pools, const HeartRecipe &recipe) {
  constexpr std::array roundings{2.6, 3.4, 4.4};
  for (const double *rounding = roundings.begin();; ++rounding) {
    const HeartBody body(heart, pools, recipe.walls, *rounding * heart.mm);
    try {
      const double size = recipe.size.value_or(usual_size * heart.mm);
      BuiltHeart built = mesh_body(
          body, size, recipe.has_fine_mesh ? recipe.fine_size.value_or(usual_fine_size * heart.mm) : size);
      built.notes.push_back(fmt::format("Smoothed away clefts and strands thinner than {:.2g} mm.",
                                        2 * *rounding * heart.mm / units::mm));
      return built;
    } catch (const Error &) {
      if (rounding + 1 == roundings.end())
        throw;
    }
  }
}

} // namespace

BuiltHeart build_heart(const LabelSource &source, const HeartRecipe &recipe) {
  Segmentation heart = segment(source, recipe.labels);
  recognise_parts(heart);
  const std::string guesses = guessed_labels(heart);
  try {
    trim_arteries(heart);
    const BloodPools pools = segmented_pools(heart);
    BuiltHeart built = mesh_pools(heart, pools, recipe);
    if (!guesses.empty())
      heart.notes.insert(heart.notes.begin(), guesses);
    built.notes.insert(built.notes.begin(), heart.notes.begin(), heart.notes.end());
    for (const auto &[region, pool] : pools)
      built.notes.push_back(fmt::format("The {} holds {:.4g} mL in the labels, and {:.4g} mL in the mesh.",
                                        name(region), pool.measures.volume / units::mL,
                                        meshed_volume(built.coarse.mesh, region) / units::mL));
    return built;
  } catch (const Error &error) {
    throw guesses.empty() ? error : input_error(fmt::format("{} {}", error.what(), guesses));
  }
}

} // namespace heart_em
