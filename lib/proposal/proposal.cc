#include "proposal/proposal.h"

#include "anatomy/make_anatomy.h"
#include "base/error.h"
#include "base/quantity.h"
#include "base/units.h"
#include "proposal/survey.h"

#include <fmt/format.h>
#include <set>

namespace heart_em {
namespace {

const std::string drop_word = "drop";

Submesh kept_part(const Mesh &mesh, const std::vector<int> &drop) {
  return submesh(mesh, [&](Index cell) { return std::ranges::count(drop, mesh.cell_labels[cell]) == 0; });
}

void check_givens(const Mesh &mesh, const Givens &givens) {
  const std::set<int> present(mesh.cell_labels.begin(), mesh.cell_labels.end());
  std::vector<std::string> words(region_names.begin(), region_names.end());
  words.push_back(drop_word);
  for (const auto &[label, word] : givens.meanings) {
    if (!present.contains(label))
      throw input_error(
          fmt::format("--label names {}, which is not in the mesh. Its cells have the labels {}.", label,
                      fmt::join(present, ", ")));
    if (std::ranges::count(words, word) == 0)
      throw input_error(
          fmt::format("--label names \"{}\", which is no region. {}", word, suggestion(word, words)));
  }
}

/// Adds a label's reason to that of its setting, which may have several labels.
void explain(std::string &reasons, int label, const std::string &reason, const LabelNames &names) {
  const auto name = names.of_cells.find(label);
  reasons += fmt::format("{}{}{} {}", reasons.empty() ? "" : "; ", label,
                         name == names.of_cells.end() ? "" : " (" + name->second + ")", reason);
}

void guess_drop(Proposal &proposal, const MeshFile &file, const Givens &givens) {
  std::set<int> drop;
  for (const auto &[label, word] : givens.meanings)
    if (word == drop_word)
      drop.insert(label);
  const Mesh kept = kept_part(file.mesh, {drop.begin(), drop.end()}).mesh;
  if (kept.points.empty())
    throw input_error("--label drops every cell of the mesh. Keep the heart's.");
  for (const auto &[label, reason] : find_idle_labels(kept))
    if (!givens.meanings.contains(label)) {
      drop.insert(label);
      explain(proposal.guesses[drop_word], label, "is " + reason, file.names);
    }
  proposal.labels.drop.assign(drop.begin(), drop.end());
}

void take_regions(Proposal &proposal, Survey &survey, const MeshFile &file, const Givens &givens) {
  std::map<int, RegionGuess> guesses;
  try {
    name_cavities(survey, [&](int label) {
      const auto name = file.names.of_cells.find(label);
      return name == file.names.of_cells.end() ? proposal.input.file.stem().string() : name->second;
    });
    guesses = guess_regions(survey);
  } catch (const Error &) {
    if (!std::ranges::all_of(survey.parts,
                             [&](const auto &part) { return givens.meanings.contains(part.first); }))
      throw;
  }
  for (const auto &[label, part] : survey.parts)
    if (const auto given = givens.meanings.find(label); given != givens.meanings.end()) {
      proposal.labels.regions[given->second].push_back(label);
    } else if (const auto guess = guesses.find(label); guess != guesses.end()) {
      const std::string region(name(guess->second.region));
      proposal.labels.regions[region].push_back(label);
      explain(proposal.guesses["regions." + region], label, guess->second.reason, file.names);
    } else {
      proposal.labels.drop.push_back(label);
      explain(proposal.guesses[drop_word], label, "is joined to no chamber", file.names);
    }
}

/// Labels that close only one of two ventricles would give a sound anatomy, with the other taken for the
/// outside.
Anatomy anatomy_with_all_chambers(const Mesh &mesh, const LabelMap &labels, const Survey &survey) {
  Anatomy anatomy = make_anatomy(mesh, labels);
  for (const Cavity &cavity : survey.cavities)
    if (cavity.region && is_ventricle(*cavity.region) && labels.regions.contains("LV") &&
        std::ranges::count(labels.regions.at("LV"), cavity.chief_label) > 0 &&
        !anatomy.surfaces.contains(std::string(name(*cavity.region))))
      throw input_error(
          fmt::format("it has two ventricles, but the lining of one cannot be told from the outside. Label "
                      "the faces of both linings, such as that round {}.",
                      in_mm(surface_centre(survey.mesh, cavity.faces))));
  return anatomy;
}

/// The file's own surfaces are exact where they fit. Those that do not are left to be derived.
void take_surfaces(Proposal &proposal, const Mesh &mesh, const Survey &survey,
                   std::map<std::string, std::vector<int>> surfaces) {
  for (bool cuts_only = false; !surfaces.empty(); cuts_only = true) {
    proposal.labels.surfaces = surfaces;
    try {
      proposal.anatomy = anatomy_with_all_chambers(mesh, proposal.labels, survey);
      for (const auto &[name, labels] : surfaces)
        proposal.guesses["surfaces." + name] = name == surface::base || name == surface::rings
                                                   ? "these faces lie round the openings"
                                                   : "these faces line the cavity";
      return;
    } catch (const Error &) {
      std::erase_if(surfaces, [&](const auto &item) {
        return cuts_only || (item.first != surface::base && item.first != surface::rings);
      });
    }
  }
  proposal.labels.surfaces.clear();
  proposal.anatomy = anatomy_with_all_chambers(mesh, proposal.labels, survey);
}

/// Of a fault of the mesh, told without a parameter file to point at.
Error of_mesh(const Error &error, const Proposal &proposal) {
  if (error.code() != ExitCode::bad_input)
    return error;
  std::string seam;
  for (const std::string &note : proposal.notes)
    if (note.find("nodes lie on others") != note.npos)
      seam = fmt::format(" A likely cause: {} If they should be, merge those nodes.", note);
  if (error.key().empty())
    return input_error(fmt::format("{}: {}{}", proposal.input.file.string(), error.what(), seam));
  std::vector<std::string> regions;
  for (const auto &[name, labels] : proposal.labels.regions)
    regions.push_back(fmt::format("{} = {}", name, fmt::join(labels, ", ")));
  return input_error(
      fmt::format("{}: {} {} The unit was taken as {}, and the labels as {}; --unit and --label "
                  "overrule that.{}",
                  proposal.input.file.string(), error.key(), error.what(), proposal.unit,
                  fmt::join(regions, "; "), seam));
}

} // namespace

std::pair<std::string, std::string> likely_unit(std::span<const Vec3> points) {
  constexpr double usual = 80 * units::mm;
  const auto farthest_from = [&](const Vec3 &x) {
    return std::ranges::max(points, {}, [&](const Vec3 &y) { return norm(y - x); });
  };
  const Vec3 end = farthest_from(points[0]);
  const double across = norm(farthest_from(end) - end);
  const auto size_in = [&](const char *unit) { return across * unit_setting("--unit", unit, "m"); };
  const char *unit = std::ranges::min(std::array{"m", "cm", "mm", "um"}, {}, [&](const char *candidate) {
    return std::abs(std::log(size_in(candidate) / usual));
  });
  return {unit, fmt::format("it makes the heart {:.3g} mm across", size_in(unit) / units::mm)};
}

void scale_to_metres(std::vector<Vec3> &points, const std::string &unit) {
  const double metres = unit_setting("--unit", unit, "m");
  for (Vec3 &x : points)
    x = metres * x;
}

Proposal begin_proposal(const MeshInput &input, MeshFile &file, const Givens &givens) {
  check_givens(file.mesh, givens);
  Proposal proposal{.input = input, .unit = givens.unit, .notes = file.notes};
  guess_drop(proposal, file, givens);
  if (proposal.unit.empty())
    std::tie(proposal.unit, proposal.guesses["unit"]) =
        likely_unit(kept_part(file.mesh, proposal.labels.drop).mesh.points);
  scale_to_metres(file.mesh.points, proposal.unit);
  return proposal;
}

void complete_proposal(Proposal &proposal, const MeshFile &file, const Givens &givens) {
  try {
    const Mesh kept = kept_part(file.mesh, proposal.labels.drop).mesh;
    Survey survey(kept);
    take_regions(proposal, survey, file, givens);
    for (Cavity &cavity : survey.cavities) // The user's word overrules the name of a cavity.
      if (const auto given = givens.meanings.find(cavity.chief_label);
          cavity.region && given != givens.meanings.end() && given->second != name(*cavity.region))
        cavity.region.reset();
    take_surfaces(proposal, file.mesh, survey, guess_surfaces(survey, kept));
    guess_fibres(proposal, file);
  } catch (const Error &error) {
    throw of_mesh(error, proposal);
  }
}

Proposal propose(const MeshInput &input, MeshFile &file, const Givens &givens) {
  Proposal proposal = begin_proposal(input, file, givens);
  complete_proposal(proposal, file, givens);
  return proposal;
}

Fibres lay_fibres(const Proposal &proposal, const MeshFile &file) {
  try {
    return {proposal.fibres, proposal.anatomy, &file};
  } catch (const Error &error) {
    throw of_mesh(error, proposal);
  }
}

MeshFile without_cells(const MeshFile &file, const std::vector<int> &labels) {
  Submesh part = kept_part(file.mesh, labels);
  const auto chosen = [](std::map<std::string, MeshField> fields, const std::vector<Index> &items) {
    for (auto &[name, field] : fields) {
      const std::size_t n = field.n_components;
      for (std::size_t i = 0; i < n * items.size(); ++i)
        field.values[i] = field.values[n * items[i / n] + i % n];
      field.values.resize(n * items.size());
    }
    return fields;
  };
  return {std::move(part.mesh),
          {chosen(file.fields.of_points, part.points), chosen(file.fields.of_cells, part.cells)},
          file.notes,
          file.names};
}

} // namespace heart_em
