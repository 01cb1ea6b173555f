#include "anatomy/heart_parts.h"
#include "base/units.h"
#include "imaging/voxels.h"
#include "inspection/inspection.h"
#include "io/table.h"
#include "proposal/measures.h"
#include "reconstruction/creases.h"

#include <fmt/format.h>
#include <numbers>

namespace heart_em {
namespace {

using units::mL;
using units::mm;

/// The smallest angle between two sides of a cell that share an edge [degrees].
double sharpest_edge(const Mesh &mesh, const Element &element, Index cell) {
  const int n_sides = static_cast<int>(element.faces.size());
  double cosine = -1;
  for (int a = 0; a < n_sides; ++a)
    for (int b = 0; b < a; ++b)
      if (std::ranges::find_first_of(element.faces[a], element.faces[b]) != element.faces[a].end())
        cosine = std::max(cosine, -dot(normalized(side_area(mesh, element, cell, a)),
                                       normalized(side_area(mesh, element, cell, b))));
  return std::acos(std::min(cosine, 1.0)) * 180 / std::numbers::pi;
}

double quantile(std::vector<double> values, double share) {
  const auto place = values.begin() + std::lround(share * double(values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

std::string extent(std::span<const Vec3> points) {
  Bounds box;
  for (const Vec3 &x : points)
    box.add(x);
  return fmt::format("Extent: {:.4g} mm\n", fmt::join(((box.high - box.low) / mm).entries, " x "));
}

std::string lines(const std::vector<std::string> &notes) {
  std::string text;
  for (const std::string &note : notes)
    text += note + "\n";
  return text;
}

std::string sizes(const Mesh &mesh, const Proposal &proposal) {
  const Element &element = Element::of_cells(mesh);
  const auto guess = proposal.guesses.find("unit");
  return fmt::format("{} points, {} {} {}, {} labelled faces\nUnit: {}{}\n{}", mesh.n_points(),
                     mesh.cells.size(), element.degree == 1 ? "linear" : "quadratic",
                     element.is_simplex ? "tetrahedra" : "hexahedra", mesh.faces.size(), proposal.unit,
                     guess == proposal.guesses.end() ? "" : " (a guess: " + guess->second + ")",
                     extent(mesh.points));
}

std::string quality(const Mesh &mesh) {
  constexpr double poor = 5;
  const Element &element = Element::of_cells(mesh);
  std::vector<double> edges, angles;
  for (Index cell = 0; cell < mesh.cells.size(); ++cell) {
    edges.push_back(mean_edge(mesh, element, cell) / mm);
    angles.push_back(sharpest_edge(mesh, element, cell));
  }
  const auto worst = std::ranges::min_element(angles);
  return fmt::format("Mean edge of a cell: {:.3g} to {:.3g} mm, median {:.3g} mm\n"
                     "Smallest dihedral angle of a cell: median {:.1f} deg, least {:.1f} deg at {}; {} cells "
                     "below {:g} deg\n",
                     quantile(edges, 0), quantile(edges, 1), quantile(edges, 0.5), quantile(angles, 0.5),
                     *worst, in_mm(centroid(mesh.points, mesh.cells[Index(worst - angles.begin())])),
                     std::ranges::count_if(angles, [](double angle) { return angle < poor; }), poor);
}

std::string fields(const MeshFile &file, const Proposal &proposal) {
  std::string text;
  for (const auto &[place, list] :
       {std::pair{"points", &file.fields.of_points}, {"cells", &file.fields.of_cells}}) {
    std::vector<std::string> names;
    for (const auto &[name, field] : *list)
      names.push_back(field.n_components == 1 ? name : fmt::format("{} ({})", name, field.n_components));
    if (!names.empty())
      text += fmt::format("Fields on {}: {}\n", place, fmt::join(names, ", "));
  }
  if (const auto guess = proposal.guesses.find("fibres"); guess != proposal.guesses.end())
    text += fmt::format("Fibres: {}; {}\n",
                        proposal.fibres.follows_rules() ? "by rules" : "from " + proposal.fibres.fibre_field,
                        guess->second);
  return text;
}

std::string label_table(std::vector<std::string> header, const std::vector<int> &labels,
                        const std::vector<double> &amounts, const std::map<int, std::string> &names,
                        const std::map<std::string, std::vector<int>> &meanings) {
  std::map<int, std::pair<Index, double>> sums;
  for (std::size_t i = 0; i < labels.size(); ++i) {
    ++sums[labels[i]].first;
    sums[labels[i]].second += amounts[i];
  }
  header.emplace_back("Taken as");
  if (!names.empty())
    header.emplace_back("Name");
  Table table(header);
  for (const auto &[label, sum] : sums) {
    std::vector row{std::to_string(label), std::to_string(sum.first), fmt::format("{:.4g}", sum.second),
                    meaning_of(label, meanings)};
    if (names.contains(label))
      row.push_back(names.at(label));
    table.add_row(row);
  }
  return sums.empty() ? "" : "\n" + table.text();
}

std::string label_tables(const MeshFile &file, const LabelMap &labels) {
  const Mesh &mesh = file.mesh;
  std::vector<double> volumes = cell_volumes(mesh), areas(mesh.faces.size());
  for (double &volume : volumes)
    volume /= mL;
  for (Index face = 0; face < mesh.faces.size(); ++face)
    areas[face] = norm(face_area(mesh, face)) / (100 * mm * mm);
  auto regions = labels.regions;
  regions["dropped"] = labels.drop;
  return label_table({"Cell label", "Cells", "Volume [mL]"}, mesh.cell_labels, volumes, file.names.of_cells,
                     regions) +
         label_table({"Face label", "Faces", "Area [cm2]"}, mesh.face_labels, areas, file.names.of_faces,
                     labels.surfaces);
}

/// What the triangles or the voxels of one label add up to.
struct LabelSum {
  Index count = 0;
  double amount = 0;
  Vec3 moment;

  void add(double weight, const Vec3 &place) {
    ++count;
    amount += weight;
    moment += weight * place;
  }
};

std::string source_table(std::vector<std::string> header, const std::map<int, LabelSum> &sums,
                         const std::map<int, std::string> &names) {
  constexpr std::size_t most_rows = 200; // A scan has thousands of values.
  if (sums.size() > most_rows)
    return fmt::format("{} labels, from {} to {}\n", sums.size(), sums.begin()->first, sums.rbegin()->first);
  header.emplace_back("Centre");
  if (!names.empty())
    header.emplace_back("Name");
  Table table(header);
  for (const auto &[label, sum] : sums) {
    std::vector row{std::to_string(label), std::to_string(sum.count), fmt::format("{:.4g}", sum.amount),
                    sum.amount > 0 ? in_mm(sum.moment / sum.amount) : ""};
    if (names.contains(label))
      row.push_back(names.at(label));
    table.add_row(row);
  }
  return sums.empty() ? "" : "\n" + table.text();
}

/// The pressures, forces and period that `init` proposes are an adult human's.
std::string size_warning(const std::map<Region, CavityMeasures> &cavities) {
  constexpr double least = 30 * mL, most = 700 * mL;
  const auto left = cavities.find(Region::LV);
  if (left == cavities.end() || (left->second.volume > least && left->second.volume < most))
    return {};
  return fmt::format(
      "warning: an LV of {:.4g} mL is no adult human's. Check the unit and the labels; for another "
      "heart, set the period, the pressures and the cells yourself.\n",
      left->second.volume / mL);
}

/// A normal LV holds about twice as much as its atrium at the end of diastole, and less than it at the end of
/// systole.
std::string phase_warning(const std::map<Region, CavityMeasures> &cavities) {
  using enum Region;
  if (!cavities.contains(LV) || !cavities.contains(LA) || cavities.at(LV).volume > cavities.at(LA).volume)
    return {};
  return "warning: the LV holds less than the LA, so the heart may have been imaged in systole. A run takes "
         "the shape as end-diastolic, and would then pump too little.\n";
}

std::string cavity_table(const Anatomy &anatomy) {
  auto cavities = measure_cavities(anatomy);
  Table table({"Cavity", "Volume [mL]", "Wall [mm]", "Edges across", "Openings [mm]"});
  for (auto &[region, cavity] : cavities) {
    for (double &diameter : cavity.diameters)
      diameter /= mm;
    table.add_row(
        {std::string(name(region)), fmt::format("{:.4g}", cavity.volume / mL),
         fmt::format("{:.3g}", cavity.thickness / mm), fmt::format("{:.1f}", cavity.thickness / cavity.edge),
         cavity.diameters.empty() ? "closed" : fmt::format("{:.3g}", fmt::join(cavity.diameters, ", "))});
  }
  return "\n" + table.text() + size_warning(cavities) + phase_warning(cavities);
}

} // namespace

std::string meaning_of(int label, const std::map<std::string, std::vector<int>> &meanings) {
  for (const auto &[name, labels] : meanings)
    if (std::ranges::count(labels, label) > 0)
      return name;
  return {};
}

std::string describe(const MeshFile &file, const Proposal &proposal) {
  const std::string text = lines(proposal.notes) + sizes(file.mesh, proposal) + quality(file.mesh) +
                           fields(file, proposal) + label_tables(file, proposal.labels);
  return proposal.anatomy.regions.empty() ? text : text + cavity_table(proposal.anatomy);
}

std::string describe(const SurfaceFile &surface) {
  std::map<int, LabelSum> sums;
  for (Index i = 0; i < surface.triangles.size(); ++i)
    sums[surface.labels[i]].add(norm(area_vector(surface.points, surface.triangles[i])) / (100 * mm * mm),
                                centroid(surface.points, surface.triangles[i]));
  const OpenEdges open = find_open_edges(surface.points, surface.triangles);
  return fmt::format("{}A surface of {} points and {} triangles\n{}Open edges: {}\n{}", lines(surface.notes),
                     surface.points.size(), surface.triangles.size(), extent(surface.points),
                     open.length > 0
                         ? fmt::format("{:.4g} mm in all, as at {}", open.length / mm, in_mm(open.place))
                         : "none",
                     source_table({"Label", "Triangles", "Area [cm2]"}, sums, surface.names));
}

std::string describe(const LabelImage &image) {
  const double voxel_volume = std::abs(determinant(image.steps)) / mL;
  std::map<int, LabelSum> sums;
  for (std::size_t voxel = 0; voxel < image.labels.size(); ++voxel)
    if (image.labels[voxel] != 0)
      sums[image.labels[voxel]].add(voxel_volume, image.position(voxel));
  return fmt::format("{}An image of {} voxels of {:.3g} x {:.3g} x {:.3g} mm\n{}", lines(image.notes),
                     fmt::join(image.counts, " x "), norm(image.steps[0]) / mm, norm(image.steps[1]) / mm,
                     norm(image.steps[2]) / mm, source_table({"Label", "Voxels", "Volume [mL]"}, sums, {}));
}

} // namespace heart_em
