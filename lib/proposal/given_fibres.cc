#include "proposal/survey.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

/// A vector field as a unit vector in each cell.
struct Directions {
  const Mesh &mesh;
  const MeshField &field;
  bool of_points;

  Vec3 in(Index cell) const {
    const std::size_t i = of_points ? mesh.cells[cell][0] : cell;
    return normalized(Vec3{field.values[3 * i], field.values[3 * i + 1], field.values[3 * i + 2]});
  }
};

struct Candidate {
  std::string name;
  Directions directions;
};

/// The vector fields that have one of the words in their names.
std::vector<Candidate> fields_named(const MeshFile &file, std::initializer_list<std::string_view> words) {
  std::vector<Candidate> found;
  for (const auto *fields : {&file.fields.of_cells, &file.fields.of_points})
    for (const auto &[name, field] : *fields)
      if (field.n_components == 3 && mentions(name, words))
        found.push_back({name, {file.mesh, field, fields == &file.fields.of_points}});
  return found;
}

/// Why the field gives no directions in some chamber's muscle; empty if it does in all.
std::string why_placeholder(const Anatomy &anatomy, const Directions &directions) {
  std::map<Region, std::pair<Index, Index>> counts; // of cells, and of those along an axis
  for (Index cell = 0; cell < anatomy.mesh.cells.size(); ++cell) {
    if (!is_myocardium(anatomy.regions[cell]))
      continue;
    const Vec3 v = directions.in(cell);
    if (!std::isfinite(norm(v)))
      return "it has no direction at " + in_mm(centroid(anatomy.mesh.points, anatomy.mesh.cells[cell]));
    auto &[all, along_axis] = counts[anatomy.regions[cell]];
    ++all;
    along_axis += std::ranges::count(v.entries, 0.0) == 2;
  }
  for (const auto &[region, count] : counts)
    if (2 * count.second > count.first)
      return fmt::format("it lies along the axes in the {}", name(region));
  return {};
}

/// The mean cosine between the field and the normal of a chamber's lining, in the chamber where it is
/// highest.
double steepness(const Anatomy &anatomy, std::span<const Index> face_cells, const Directions &directions) {
  double highest = 0;
  for (const Region chamber : four_chambers)
    if (const auto faces = anatomy.surfaces.find(std::string(name(chamber)));
        faces != anatomy.surfaces.end()) {
      double through = 0, area = 0;
      for (const Index face : faces->second)
        if (is_myocardium(anatomy.regions[face_cells[face]])) {
          through += std::abs(dot(directions.in(face_cells[face]), face_area(anatomy.mesh, face)));
          area += norm(face_area(anatomy.mesh, face));
        }
      highest = std::max(highest, through / area);
    }
  return highest;
}

} // namespace

void guess_fibres(Proposal &proposal, const MeshFile &file) {
  constexpr double steepest_fibre = 0.35; // Directions that ignore the wall have 0.5.
  constexpr double flattest_sheet = 0.6;
  const Anatomy &anatomy = proposal.anatomy;
  const std::vector<Index> face_cells = boundary_of(anatomy.mesh).cells;
  const MeshFile heart = without_cells(file, proposal.labels.drop);
  std::string &reason = proposal.guesses["fibres"];
  for (const auto &[name, directions] : fields_named(heart, {"fib", "f0", "f"})) {
    if (mentions(name, {"sheet", "normal", "cross"}))
      continue;
    std::string fault = why_placeholder(anatomy, directions);
    if (fault.empty() && steepness(anatomy, face_cells, directions) > steepest_fibre)
      fault = "it does not follow the wall";
    if (fault.empty()) {
      proposal.fibres.fibre_field = name;
      reason = "the field follows the wall in all muscle";
      break;
    }
    reason = fmt::format("the field \"{}\" is not taken, as {}", name, fault);
  }
  if (reason.empty())
    proposal.guesses.erase("fibres");
  if (proposal.fibres.fibre_field.empty())
    return;
  // Some codes call the direction in the wall the sheet, and ours is the one across it.
  for (const auto &[name, directions] : fields_named(heart, {"sheet", "s0", "s"}))
    if (why_placeholder(anatomy, directions).empty() &&
        steepness(anatomy, face_cells, directions) > flattest_sheet) {
      proposal.fibres.sheet_field = name;
      return;
    }
  reason += ". No field of sheets runs across the wall, so they are derived";
}

} // namespace heart_em
