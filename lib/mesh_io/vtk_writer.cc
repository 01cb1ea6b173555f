#include "mesh_io/formats.h"
#include "mesh_io/vtk_complaints.h"

#include <fmt/format.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkIntArray.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkUnstructuredGridWriter.h>
#include <vtkXMLUnstructuredGridWriter.h>

namespace heart_em {
namespace {

void insert_cells(vtkUnstructuredGrid &grid, const Connectivity &items, int dimension) {
  std::vector<vtkIdType> ids;
  for (Index i = 0; i < items.size(); ++i) {
    ids.assign(items[i].begin(), items[i].end());
    grid.InsertNextCell(kind_of(dimension, items.width).vtk, items.width, ids.data());
  }
}

/// An array of `n_items`, filled up with zeros.
template <typename Array, typename T>
void add_array(vtkFieldData &data, const std::string &name, int width, const std::vector<T> &values,
               vtkIdType n_items) {
  if (std::ssize(values) > n_items * width)
    throw std::logic_error("the field " + name + " does not fit its mesh");
  const vtkNew<Array> array;
  array->SetName(name.c_str());
  array->SetNumberOfComponents(width);
  array->SetNumberOfTuples(n_items);
  array->Fill(0);
  std::ranges::copy(values, array->GetPointer(0));
  data.AddArray(array);
}

vtkSmartPointer<vtkUnstructuredGrid> grid_of(const Mesh &mesh, const MeshFields &fields, bool with_faces) {
  const vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (const Vec3 &point : mesh.points)
    points->InsertNextPoint(point.entries);
  const vtkNew<vtkUnstructuredGrid> grid;
  grid->SetPoints(points);
  grid->Allocate(mesh.cells.size());
  insert_cells(*grid, mesh.cells, 3);
  std::vector<int> labels = mesh.cell_labels;
  labels.resize(mesh.cells.size());
  if (with_faces) {
    insert_cells(*grid, mesh.faces, 2);
    labels.insert(labels.end(), mesh.face_labels.begin(), mesh.face_labels.end());
  }

  add_array<vtkIntArray>(*grid->GetCellData(), "label", 1, labels, grid->GetNumberOfCells());
  for (const auto &[name, field] : fields.of_cells)
    add_array<vtkDoubleArray>(*grid->GetCellData(), name, field.n_components, field.values,
                              grid->GetNumberOfCells());
  for (const auto &[name, field] : fields.of_points)
    add_array<vtkDoubleArray>(*grid->GetPointData(), name, field.n_components, field.values, mesh.n_points());
  return grid.Get();
}

void save(auto &writer, const std::filesystem::path &file, vtkUnstructuredGrid *grid) {
  const Complaints silenced;
  writer.SetFileName(file.c_str());
  writer.SetInputData(grid);
  if (writer.Write() == 0 || writer.GetErrorCode() != 0)
    throw run_error(fmt::format("{}: cannot be written. Check that its folder exists and has room, and that "
                                "you may write there.",
                                file.string()));
}

} // namespace

void write_vtu(const std::filesystem::path &file, const Mesh &mesh, const MeshFields &fields,
               bool with_faces) {
  const vtkNew<vtkXMLUnstructuredGridWriter> writer;
  writer->SetDataModeToBinary();
  writer->SetHeaderTypeToUInt64();
  writer->SetCompressionLevel(1);
  save(*writer, file, grid_of(mesh, fields, with_faces));
}

Paths write_vtk(const std::filesystem::path &file, const MeshFile &content) {
  if (ending_of(file) == ".vtu") {
    write_vtu(file, content.mesh, content.fields);
    return {file};
  }
  const vtkNew<vtkUnstructuredGridWriter> writer;
  writer->SetFileTypeToBinary();
  writer->SetFileVersion(vtkDataWriter::VTK_LEGACY_READER_VERSION_4_2);
  save(*writer, file, grid_of(content.mesh, content.fields, true));
  return {file};
}

} // namespace heart_em
