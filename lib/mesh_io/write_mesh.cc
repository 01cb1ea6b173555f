#include "mesh_io/steps.h"

namespace heart_em {
namespace {

MeshFile as_linear_tetrahedra(MeshFile content) {
  Mesh &mesh = content.mesh;
  RawMesh raw{{}, std::move(mesh.points), std::move(content.fields.of_points)};
  for (Index i = 0; i < mesh.cells.size(); ++i)
    raw.add(kind_of(3, mesh.cells.width), mesh.cells[i], mesh.cell_labels[i]);
  for (Index i = 0; i < mesh.faces.size(); ++i)
    raw.add(kind_of(2, mesh.faces.width), mesh.faces[i], mesh.face_labels[i]);
  raw.cells.fields = std::move(content.fields.of_cells);
  raw.cells.names = std::move(content.names.of_cells);
  raw.faces.names = std::move(content.names.of_faces);
  cut_into_tetrahedra(raw);
  return tidy(std::move(raw), 1);
}

} // namespace

Paths write_mesh(const std::filesystem::path &file, const MeshFile &content, double metres_per_unit) {
  MeshFile scaled = content;
  Mesh &mesh = scaled.mesh;
  for (Vec3 &point : mesh.points)
    point = point / metres_per_unit;
  mesh.cell_labels.resize(mesh.cells.size());
  mesh.face_labels.resize(mesh.faces.size());
  scaled.fields.of_cells.erase("label");

  const std::string ending = ending_of(file);
  const int width = mesh.cells.width;
  if (ending == ".vtu" || ending == ".vtk")
    return write_vtk(file, scaled);
  if (ending == ".msh")
    return write_gmsh(file, scaled);
  if (ending == ".xdmf" || ending == ".xmf")
    return write_xdmf(file, scaled);
  if (ending == ".node" || ending == ".ele")
    return write_tetgen(file, width == 4 || width == 10 ? scaled : as_linear_tetrahedra(scaled));
  if (ending == ".pts" || ending == ".elem")
    return write_opencarp(file, width == 4 ? scaled : as_linear_tetrahedra(scaled));
  throw RawMesh{file}.error(
      "is not named like a mesh that can be written. End it in .vtu, .vtk, .msh, .xdmf, .node or .pts.");
}

} // namespace heart_em
