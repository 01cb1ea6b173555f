#include "mesh_io/limits.h"
#include "mesh_io/steps.h"
#include "mesh_io/xdmf_document.h"

#include <fmt/format.h>
#include <utility>

namespace heart_em {
namespace {

using Node = pugi::xml_node;

constexpr int most_grids = 100, most_fields = 100;

/// Reads one uniform grid.
class GridReader {
public:
  GridReader(const XdmfDocument &document, const std::filesystem::path &file)
      : document_(document), raw_{file} {}

  RawMesh read(Node grid) {
    read_points(child(grid, "Geometry"));
    read_elements(child(grid, "Topology"));
    raw_.check_points();
    const std::vector<Node> fields = document_.children(grid, "Attribute");
    if (fields.size() > most_fields)
      throw document_.error(grid,
                            fmt::format("has more than {} fields. Save the mesh with fewer.", most_fields));
    for (const Node field : fields)
      read_field(field);
    return std::move(raw_);
  }

private:
  Node child(Node parent, std::string_view name) const {
    const std::vector<Node> nodes = document_.children(parent, name);
    if (nodes.empty())
      throw document_.error(
          parent, fmt::format("this {} has no {}. Save the file again.", printable(parent.name()), name));
    return nodes[0];
  }
  std::vector<double> data_of(Node node) const { return document_.values(child(node, "DataItem")); }

  void read_points(Node geometry) {
    const std::string type = attribute(geometry, {"GeometryType", "Type"}, "xyz");
    const std::vector<Node> items = document_.children(geometry, "DataItem");
    const bool is_split = type == "x_y_z" && items.size() == 3;
    if (type != "xyz" && !is_split)
      throw document_.error(geometry,
                            fmt::format("has points of the kind \"{}\". Give an unstructured mesh with three "
                                        "coordinates.",
                                        type));
    for (int part = 0; part < (is_split ? 3 : 1); ++part) {
      const std::vector<double> values = is_split ? document_.values(items[part]) : data_of(geometry);
      const std::size_t width = is_split ? 1 : 3;
      if (values.size() / width > most_mesh_items)
        throw document_.error(geometry, "has more nodes than " + item_limit_text());
      if (part == 0)
        raw_.points.resize(values.size() / width);
      if (values.size() != width * raw_.points.size())
        throw document_.error(geometry,
                              "the points do not have three coordinates each. Save the file again.");
      for (std::size_t i = 0; i < values.size(); ++i)
        raw_.points[i / width][part + static_cast<int>(i % width)] = values[i];
    }
  }

  std::vector<Index> whole_numbers(Node topology) const {
    std::vector<Index> numbers;
    for (const double x : data_of(topology)) {
      if (x != std::round(x) || std::abs(x) > most_mesh_items)
        throw document_.error(topology, fmt::format("there is no node {}. Save the file again.", x));
      numbers.push_back(static_cast<Index>(x));
    }
    return numbers;
  }

  /// Points, lines and polygons, which have the codes 1 to 3 and any number of points.
  static ElementKind open_kind(int code, int n_points) {
    return {n_points < 3 ? 0 : code - 1, n_points, n_points};
  }

  /// From names such as "Tetrahedron", "tet_10" or "Hexahedron_27".
  ElementKind named_kind(Node topology, const std::string &type) const {
    const int stated = topology.attribute("NodesPerElement").as_int();
    if (type.starts_with("poly") && type != "polyhedron" && stated >= 0)
      return open_kind(type == "polygon" ? 3 : 1, stated > 0 ? stated : type == "polyline" ? 2 : 1);
    const std::string digits = type.substr(type.find_last_not_of("0123456789") + 1);
    const ElementKind *kind = find_kind([&](const ElementKind &k) {
      return !k.xdmf_family.empty() && type.starts_with(k.xdmf_family) &&
             (digits.empty() ? stated == 0 || stated == k.n_points : digits == std::to_string(k.n_points));
    });
    if (!kind)
      throw document_.error(topology,
                            fmt::format("has elements of the kind \"{}\". {}", type, supported_cells));
    return *kind;
  }

  void read_elements(Node topology) {
    const std::string type = attribute(topology, {"TopologyType", "Type"});
    const bool is_mixed = type == "mixed";
    ElementKind kind = is_mixed ? ElementKind{} : named_kind(topology, type);
    std::vector<Index> numbers = whole_numbers(topology);
    std::span<Index> rest(numbers);
    const auto take = [&](std::int64_t n) {
      if (n < 1 || n > std::ssize(rest))
        throw document_.error(topology, "the last element is not complete. Save the file again.");
      return std::exchange(rest, rest.subspan(n)).first(n);
    };
    const Index offset = attribute(topology, {"BaseOffset"}) == "1" ? 1 : 0;
    while (!rest.empty()) {
      if (is_mixed) {
        const int code = take(1)[0];
        const ElementKind *known =
            find_kind([&](const ElementKind &k) { return code != 0 && k.xdmf == code; });
        if (!known && (code < 1 || code > 3))
          throw document_.error(topology,
                                fmt::format("has elements of XDMF's type {}. {}", code, supported_cells));
        kind = known ? *known : open_kind(code, take(1)[0]);
      }
      const std::span<Index> points = take(kind.n_points);
      for (Index &point : points)
        point -= offset;
      raw_.add(kind, points);
    }
    if (const pugi::xml_attribute count = topology.attribute("NumberOfElements");
        count && count.as_llong() != raw_.n_rows)
      throw document_.error(topology,
                            fmt::format("announces {} elements, but holds {}. It is damaged; save it again.",
                                        count.as_llong(), raw_.n_rows));
  }

  void read_field(Node node) {
    const std::string name = printable(node.attribute("Name").value()),
                      centre = attribute(node, {"Center"}, "node");
    if ((centre != "node" && centre != "cell") || attribute(node, {"ItemType"}) == "finiteelementfunction")
      return raw_.note(
          fmt::format("left out the field \"{}\", which is neither one of nodes nor of cells.", name));
    const std::size_t n_items = centre == "node" ? raw_.points.size() : raw_.n_rows;
    MeshField field{1, data_of(node)};
    if (n_items == 0 || field.values.empty() || field.values.size() % n_items != 0)
      throw document_.error(node,
                            fmt::format("the field \"{}\" has {} numbers, for {} {}s. Save the file again.",
                                        name, field.values.size(), n_items, centre));
    field.n_components = static_cast<int>(field.values.size() / n_items);
    if (centre == "node")
      raw_.point_fields[name] = std::move(field);
    else
      raw_.add_row_field(name, field);
  }

  const XdmfDocument &document_;
  RawMesh raw_;
};

/// The uniform grids, and of a series in time only the first.
std::vector<Node> uniform_grids(const XdmfDocument &document) {
  std::vector<Node> queue = document.children(document.root(), "Domain"), grids;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    const Node node = queue[i];
    std::vector<Node> inner = document.children(node, "Grid");
    if (inner.empty() && node.name() == std::string_view("Grid"))
      grids.push_back(node);
    if (!inner.empty() && attribute(node, {"CollectionType"}) == "temporal")
      inner.resize(1);
    queue.insert(queue.end(), inner.begin(), inner.end());
    if (queue.size() > most_grids)
      throw document.error(node, fmt::format("has more than {} grids. Save the mesh as one.", most_grids));
  }
  if (grids.empty())
    throw document.error(document.root(), "holds no Grid. Is it the right file?");
  return grids;
}

/// FEniCS puts labels and fields into grids of their own, which list the mesh's cells in another order.
void merge(RawMesh &mesh, const RawMesh &part) {
  if (part.cells.size() > 0) {
    const std::vector<Index> matches = match_points(cell_centres(mesh), cell_centres(part));
    if (std::ssize(matches) - std::ranges::count(matches, -1) < part.cells.size())
      throw mesh.error("holds several volume meshes. Save them as one grid.");
    for (const auto &[name, field] : part.cells.fields)
      mesh.cells.fields[name] = gathered(field, matches, NAN);
  }
  if (!part.point_fields.empty()) {
    const std::vector<Index> matches = match_points(mesh.points, part.points);
    for (const auto &[name, field] : part.point_fields)
      mesh.point_fields[name] = gathered(field, matches);
  }
  if (part.faces.size() > 0)
    mesh.faces.append(faces_on(mesh, part));
  mesh.notes.insert(mesh.notes.end(), part.notes.begin(), part.notes.end());
}

} // namespace

RawMesh read_xdmf(const std::filesystem::path &file) {
  const XdmfDocument document(file);
  std::vector<RawMesh> parts;
  for (const Node grid : uniform_grids(document))
    parts.push_back(GridReader(document, file).read(grid));
  const auto largest =
      std::ranges::max_element(parts, {}, [](const RawMesh &part) { return part.cells.size(); });
  RawMesh mesh = std::move(*largest);
  parts.erase(largest);
  for (const RawMesh &part : parts)
    merge(mesh, part);
  mesh.has_label_arrays = true;
  return mesh;
}

Paths data_files_of_xdmf(const std::filesystem::path &file) {
  return XdmfDocument(file).data_files();
}

} // namespace heart_em
