#include "heart/geometry.h"

#include "anatomy/cell_finder.h"
#include "anatomy/fibres.h"
#include "anatomy/heart_parts.h"
#include "anatomy/make_anatomy.h"
#include "base/quantity.h"
#include "io/settings_text.h"
#include "mesh/refine.h"
#include "mesh/topology.h"

#include <fmt/format.h>
#include <sys/stat.h>

namespace heart_em {
namespace {

constexpr double most_fine_cells = 1e8;

double mean_edge(const Mesh &mesh) {
  double sum = 0;
  for (Index c = 0; c < mesh.cells.size(); ++c)
    sum += norm(mesh.points[mesh.cells[c][1]] - mesh.points[mesh.cells[c][0]]) +
           norm(mesh.points[mesh.cells[c][3]] - mesh.points[mesh.cells[c][2]]);
  return sum / (2.0 * mesh.cells.size());
}

Mesh with_degree(Mesh mesh, int degree, const std::string &key) {
  if (Element::of_cells(mesh).degree > degree)
    throw setting_error(key, "is 1, but the file holds quadratic cells. Set it to 2.");
  return Element::of_cells(mesh).degree == degree ? std::move(mesh) : quadratic_mesh(mesh);
}

/// The same cells and faces, by their corners alone.
Mesh linear_mesh(Mesh mesh) {
  const Element &element = Element::of_cells(mesh);
  for (auto [items, n_corners] :
       {std::pair{&mesh.cells, element.n_corners}, {&mesh.faces, element.is_simplex ? 3 : 4}}) {
    Connectivity corners{n_corners};
    for (Index i = 0; i < items->size(); ++i)
      corners.push_back((*items)[i].first(n_corners));
    *items = std::move(corners);
  }
  return submesh(mesh, [](Index) { return true; }).mesh;
}

Mesh subdivided(Mesh mesh, double size) {
  const long times = std::lround(std::log2(mean_edge(mesh) / size));
  if (times > 0 && Element::of_cells(mesh).degree > 1)
    mesh = linear_mesh(std::move(mesh));
  if (const double n_cells = mesh.cells.size() * std::pow(8, times); n_cells > most_fine_cells)
    throw setting_error(
        "mesh.fine.size",
        fmt::format("would give {:.2g} cells; the limit is {:g}. Raise it, or check mesh.unit.", n_cells,
                    most_fine_cells));
  for (long i = 0; i < times; ++i)
    mesh = refine(mesh);
  return mesh;
}

/// The two meshes of a case, wherever they come from.
class MeshSource {
public:
  MeshSource(const MeshSettings &settings, const Cache &cache, std::vector<std::string> &notes)
      : settings_(settings), cache_(cache), notes_(notes) {
    if (!settings.shape)
      file_ = read(settings);
    if (!settings.fine.file.empty())
      fine_file_ = read(settings.fine_input());
  }

  /// The fine mesh's own directions are the more exact, unless a file of their own is named.
  const MeshFile *file_with(const FibreSettings &fibres) const {
    const auto is_in_fine_file = [&](const std::string &name) {
      return name.empty() ||
             (!settings_.field_files.contains(name) &&
              (fine_file_->fields.of_cells.contains(name) || fine_file_->fields.of_points.contains(name)));
    };
    if (fine_file_ && is_in_fine_file(fibres.fibre_field) && is_in_fine_file(fibres.sheet_field))
      return &*fine_file_;
    return file_ ? &*file_ : nullptr;
  }

  Anatomy first() const {
    if (settings_.shape)
      return generated(settings_.size, settings_.degree, "mesh.size");
    return make_anatomy(with_degree(file_->mesh, settings_.degree, "mesh.degree"), settings_.labels);
  }

  Anatomy fine() const {
    const FineMeshSettings &fine = settings_.fine;
    if (settings_.shape)
      return generated(fine.size, fine.degree, "mesh.fine.size");
    Mesh mesh = fine_file_ ? fine_file_->mesh : subdivided(file_->mesh, fine.size);
    return make_anatomy(with_degree(std::move(mesh), fine.degree, "mesh.fine.degree"), settings_.labels);
  }

private:
  MeshFile read(const MeshInput &input) const {
    MeshFile file = read_mesh(input, unit_setting("mesh.unit", settings_.unit, "m"));
    notes_.insert(notes_.end(), file.notes.begin(), file.notes.end());
    return file;
  }

  Anatomy generated(double size, int degree, const std::string &size_key) const {
    LabelledMesh shape;
    try {
      shape = generate(*settings_.shape, size, cache_, degree);
    } catch (const Error &error) {
      throw error.key() == "mesh.size" ? setting_error(size_key, error.what()) : error;
    }
    return make_anatomy(std::move(shape.mesh), shape.labels);
  }

  const MeshSettings &settings_;
  const Cache &cache_;
  std::vector<std::string> &notes_;
  std::optional<MeshFile> file_, fine_file_;
};

/// What tells each file of a mesh from another of its name. Copies and archives keep the time of the last
/// modification, but not that of the last change of status.
std::map<std::string, std::string> stamps_of(const MeshInput &input) {
  std::map<std::string, std::string> stamps;
  for (const auto &file : input.file.empty() ? std::vector<std::filesystem::path>() : files_of(input))
    if (struct stat status{}; ::stat(file.c_str(), &status) == 0)
      stamps[file] = fmt::format("{} {} {} {}", status.st_size, status.st_ino, status.st_ctim.tv_sec,
                                 status.st_ctim.tv_nsec);
  return stamps;
}

/// Refuses two meshes unless nearly all the muscle of `part` lies within `reach` of the cells of `whole`.
void check_covered(const Anatomy &part, const Mesh &whole, double reach, std::string_view whose) {
  const CellFinder finder(whole);
  std::size_t n_tried = 0, n_far = 0;
  std::pair<double, Vec3> worst;
  for (Index c = 0; c < part.mesh.cells.size(); c += 1 + part.mesh.cells.size() / 2000) {
    if (!is_myocardium(part.regions[c]))
      continue;
    const Vec3 x = centroid(part.mesh.points, part.mesh.cells[c]);
    const CellPlace place = finder.find(x);
    const double distance =
        norm(x - position_at({.values = place.weights}, whole.points, whole.cells[place.cell]));
    ++n_tried;
    n_far += distance > reach;
    if (distance > worst.first)
      worst = {distance, x};
  }
  if (20 * n_far > n_tried)
    throw setting_error(
        "mesh.fine.file",
        fmt::format("does not overlap with mesh.file: {} % of the {} mesh's muscle lies outside the other, "
                    "by {:.3g} mm at {}. Give two meshes of one body, in the same unit and position.",
                    100 * n_far / n_tried, whose, worst.first / units::mm, in_mm(worst.second)));
}

void check_overlap(const Anatomy &coarse, const Anatomy &fine) {
  const double reach = std::max(mean_edge(coarse.mesh), mean_edge(fine.mesh)) / 2;
  check_covered(fine, coarse.mesh, reach, "fine");
  check_covered(coarse, fine.mesh, reach, "coarse");
}

Geometry build(const Case &settings, const Cache &cache, Log &log) {
  log.print("Making the meshes and their fibres. Later runs take them from the cache.");
  Geometry geometry;
  const MeshSource source(*settings.mesh, cache, geometry.notes);
  Anatomy coarse = settings.mechanics ? source.first() : Anatomy();
  if (settings.electrophysiology)
    geometry.fine = settings.mechanics ? source.fine() : source.first();
  if (settings.has_two_meshes() && !settings.mesh->fine.file.empty())
    check_overlap(coarse, geometry.fine);

  const Fibres fibres(settings.fibres, settings.electrophysiology ? geometry.fine : coarse,
                      source.file_with(settings.fibres));
  if (settings.electrophysiology)
    geometry.microstructure = fibres.microstructure();
  if (settings.mechanics)
    geometry.coarse =
        Body(std::move(coarse), [&](const Vec3 &x, Region region) { return fibres.frame_at(x, region); });
  return geometry;
}

} // namespace

Geometry::Sizes Geometry::sizes() const {
  const auto count = [](const Anatomy &anatomy, bool (*counts)(Region)) {
    std::vector<bool> is_vertex(anatomy.mesh.n_points());
    for (Index c = 0; c < anatomy.mesh.cells.size(); ++c)
      if (counts(anatomy.regions[c]))
        for (const Index point : anatomy.mesh.cells[c].first(Element::of_cells(anatomy.mesh).n_corners))
          is_vertex[point] = true;
    return std::pair<Index, Index>(std::count(is_vertex.begin(), is_vertex.end(), true),
                                   std::ranges::count_if(anatomy.regions, counts));
  };
  const auto [fine_vertices, fine_cells] = count(fine, is_myocardium);
  const auto [coarse_vertices, coarse_cells] = count(coarse.anatomy, [](Region) { return true; });
  return {fine_vertices, fine_cells, coarse_vertices, coarse_cells};
}

const Anatomy *Geometry::anatomy() const {
  if (!coarse.anatomy.regions.empty())
    return &coarse.anatomy;
  return fine.regions.empty() ? nullptr : &fine;
}

Geometry make_geometry(const Case &settings, const Cache &cache, Log &log) {
  if (!settings.mesh)
    return {};
  Bytes inputs = pack(fingerprint(*settings.mesh), fingerprint(settings.fibres),
                      settings.electrophysiology.has_value(), settings.mechanics.has_value());
  if (!settings.mesh->shape)
    inputs = pack(inputs, stamps_of(*settings.mesh), stamps_of(settings.mesh->fine_input()));
  return cache.get<Geometry>("geometry-3", inputs, [&] { return build(settings, cache, log); });
}

} // namespace heart_em
