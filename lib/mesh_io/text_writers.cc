#include "io/files.h"
#include "mesh_io/formats.h"

#include <fmt/format.h>

namespace heart_em {
namespace {

namespace fs = std::filesystem;

/// The text of a file. Numbers are written so that they read back to the bit.
class Text {
public:
  template <typename... T>
  void line(fmt::format_string<T...> format, T &&...values) {
    fmt::format_to(fmt::appender(buffer_), format, std::forward<T>(values)...);
    buffer_.push_back('\n');
  }
  fs::path save(const fs::path &file) const {
    write_atomically(file, {buffer_.data(), buffer_.size()});
    return file;
  }

private:
  fmt::memory_buffer buffer_;
};

auto spaced(const auto &values) {
  return fmt::join(values, " ");
}

/// The values of one item, which are zero beyond the end of the field.
std::vector<double> row_of(const MeshField &field, std::size_t item) {
  std::vector<double> row(field.n_components);
  if (item * row.size() < field.values.size())
    std::copy_n(&field.values[item * row.size()], row.size(), row.begin());
  return row;
}

std::vector<Index> counted_from_one(std::span<const Index> item) {
  std::vector<Index> points(item.begin(), item.end());
  for (Index &point : points)
    ++point;
  return points;
}

/// Calls `visit(kind, points, label)` for the cells, and then for the faces.
void for_each_element(const Mesh &mesh, const auto &visit) {
  for (Index i = 0; i < mesh.cells.size(); ++i)
    visit(kind_of(3, mesh.cells.width), mesh.cells[i], mesh.cell_labels[i]);
  for (Index i = 0; i < mesh.faces.size(); ++i)
    visit(kind_of(2, mesh.faces.width), mesh.faces[i], mesh.face_labels[i]);
}

std::string without(std::string name, std::string_view signs) {
  std::ranges::replace_if(
      name, [&](char c) { return signs.find(c) != signs.npos; }, '_');
  return printable(name);
}

void add_gmsh_fields(Text &text, std::string_view section, const Fields &fields, Index n_items) {
  for (const auto &[name, field] : fields) {
    if (field.n_components != 1 && field.n_components != 3 && field.n_components != 9)
      continue;
    text.line("${}\n1\n\"{}\"\n1\n0\n3\n0\n{}\n{}", section, without(name, "\""), field.n_components,
              n_items);
    for (Index i = 0; i < n_items; ++i)
      text.line("{} {}", i + 1, spaced(row_of(field, i)));
    text.line("$End{}", section);
  }
}

void add_xdmf_field(Text &text, const std::string &name, std::string_view centre, const MeshField &field,
                    Index n_items) {
  text.line(R"(<Attribute Name="{}" Center="{}" AttributeType="{}">)", without(name, "\"<>&"), centre,
            field.n_components == 1   ? "Scalar"
            : field.n_components == 3 ? "Vector"
                                      : "Matrix");
  text.line(R"(<DataItem Dimensions="{}{}" DataType="Float" Precision="8" Format="XML">)", n_items,
            field.n_components == 1 ? "" : fmt::format(" {}", field.n_components));
  for (Index i = 0; i < n_items; ++i)
    text.line("{}", spaced(row_of(field, i)));
  text.line("</DataItem></Attribute>");
}

fs::path write_lon(const fs::path &file, const Fields &fields) {
  const MeshField &fibres = fields.at("fibre");
  const auto sheets = fields.find("sheet");
  Text text;
  text.line("{}", sheets == fields.end() ? 1 : 2);
  for (std::size_t i = 0; 3 * i < fibres.values.size(); ++i)
    if (sheets == fields.end())
      text.line("{}", spaced(row_of(fibres, i)));
    else
      text.line("{} {}", spaced(row_of(fibres, i)), spaced(row_of(sheets->second, i)));
  return text.save(file);
}

} // namespace

// Format 2.2, which the most programs read.
Paths write_gmsh(const fs::path &file, const MeshFile &content) {
  const auto &[mesh, fields, notes, names] = content;
  Text text;
  text.line("$MeshFormat\n2.2 0 8\n$EndMeshFormat");
  text.line("$PhysicalNames\n{}", names.of_faces.size() + names.of_cells.size());
  for (const int dimension : {2, 3})
    for (const auto &[label, name] : dimension == 2 ? names.of_faces : names.of_cells)
      text.line("{} {} \"{}\"", dimension, label, without(name, "\""));
  text.line("$EndPhysicalNames\n$Nodes\n{}", mesh.n_points());
  for (Index i = 0; i < mesh.n_points(); ++i)
    text.line("{} {}", i + 1, spaced(mesh.points[i].entries));
  const Index n_elements = mesh.cells.size() + mesh.faces.size();
  text.line("$EndNodes\n$Elements\n{}", n_elements);
  Index number = 0;
  std::map<int, std::size_t> entities;
  for_each_element(mesh, [&](const ElementKind &kind, std::span<const Index> item, int label) {
    std::vector<Index> points(item.size());
    for (int i = 0; i < kind.n_points; ++i)
      points[gmsh_place(kind, i)] = item[i] + 1;
    text.line("{} {} 2 {} {} {}", ++number, kind.gmsh, label,
              entities.emplace(label, entities.size() + 1).first->second, spaced(points));
  });
  text.line("$EndElements");
  add_gmsh_fields(text, "NodeData", fields.of_points, mesh.n_points());
  add_gmsh_fields(text, "ElementData", fields.of_cells, n_elements);
  return {text.save(file)};
}

Paths write_xdmf(const fs::path &file, const MeshFile &content) {
  const Mesh &mesh = content.mesh;
  const Index n_elements = mesh.cells.size() + mesh.faces.size();
  Text text;
  text.line(R"(<Xdmf Version="3.0"><Domain><Grid Name="mesh"><Geometry GeometryType="XYZ">)");
  text.line(R"(<DataItem Dimensions="{} 3" DataType="Float" Precision="8" Format="XML">)", mesh.n_points());
  for (const Vec3 &x : mesh.points)
    text.line("{}", spaced(x.entries));
  text.line(R"(</DataItem></Geometry><Topology TopologyType="Mixed" NumberOfElements="{}">)", n_elements);
  text.line(R"(<DataItem Dimensions="{}" DataType="Int" Precision="4" Format="XML">)",
            n_elements + mesh.cells.points.size() + mesh.faces.points.size());
  MeshField labels;
  for_each_element(mesh, [&](const ElementKind &kind, std::span<const Index> item, int label) {
    text.line("{} {}", kind.xdmf, spaced(item));
    labels.values.push_back(label);
  });
  text.line("</DataItem></Topology>");
  add_xdmf_field(text, "label", "Cell", labels, n_elements);
  for (const auto &[name, field] : content.fields.of_cells)
    add_xdmf_field(text, name, "Cell", field, n_elements);
  for (const auto &[name, field] : content.fields.of_points)
    add_xdmf_field(text, name, "Node", field, mesh.n_points());
  text.line("</Grid></Domain></Xdmf>");
  return {text.save(file)};
}

Paths write_tetgen(const fs::path &file, const MeshFile &content) {
  const Mesh &mesh = content.mesh;
  Text nodes, cells, faces;
  nodes.line("{} 3 0 0", mesh.n_points());
  for (Index i = 0; i < mesh.n_points(); ++i)
    nodes.line("{} {}", i + 1, spaced(mesh.points[i].entries));
  cells.line("{} {} 1", mesh.cells.size(), mesh.cells.width);
  for (Index i = 0; i < mesh.cells.size(); ++i)
    cells.line("{} {} {}", i + 1, spaced(counted_from_one(mesh.cells[i])), mesh.cell_labels[i]);
  faces.line("{} {} 2", mesh.faces.size(), mesh.cells.width == 10 ? 6 : 3);
  for (Index i = 0; i < mesh.faces.size(); ++i)
    faces.line("{0} {1} {2} {2}", i + 1, spaced(counted_from_one(mesh.faces[i])), mesh.face_labels[i]);
  const auto with = [&](const char *ending) { return fs::path(file).replace_extension(ending); };
  return {nodes.save(with(".node")), cells.save(with(".ele")), faces.save(with(".sur"))};
}

Paths write_opencarp(const fs::path &file, const MeshFile &content) {
  const Mesh &mesh = content.mesh;
  const auto with = [&](const std::string &ending) { return fs::path(file).replace_extension(ending); };
  Text points, cells;
  points.line("{}", mesh.n_points());
  for (const Vec3 &x : mesh.points)
    points.line("{}", spaced(x.entries));
  cells.line("{}", mesh.cells.size());
  for (Index i = 0; i < mesh.cells.size(); ++i)
    cells.line("Tt {} {}", spaced(mesh.cells[i]), mesh.cell_labels[i]);
  Paths files{points.save(with(".pts")), cells.save(with(".elem"))};
  if (content.fields.of_cells.contains("fibre"))
    files.push_back(write_lon(with(".lon"), content.fields.of_cells));

  std::map<int, std::vector<Index>> surfaces;
  for (Index i = 0; i < mesh.faces.size(); ++i)
    if (mesh.face_labels[i] != 0)
      surfaces[mesh.face_labels[i]].push_back(i);
  for (const auto &[label, faces] : surfaces) {
    Text text;
    text.line("{}", faces.size());
    for (const Index face : faces)
      text.line("Tr {}", spaced(mesh.faces[face]));
    const auto name = content.names.of_faces.find(label);
    const bool is_named = name != content.names.of_faces.end();
    files.push_back(text.save(with(fmt::format(
        ".{}{}.surf", label, is_named ? "." + without(name->second.substr(0, 100), "/\\:*?\"<>| ") : ""))));
  }
  return files;
}

} // namespace heart_em
