#include "mesh_io/formats.h"
#include "mesh_io/headers.h"
#include "mesh_io/scanner.h"
#include "mesh_io/vtk_complaints.h"

#include <fmt/format.h>
#include <vtkCellData.h>
#include <vtkCellTypes.h>
#include <vtkOBJReader.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataReader.h>
#include <vtkSTLReader.h>
#include <vtkStringArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkUnstructuredGridReader.h>
#include <vtkXMLPolyDataReader.h>
#include <vtkXMLUnstructuredGridReader.h>

namespace heart_em {
namespace {

using DataSet = vtkSmartPointer<vtkPointSet>;

template <typename Reader>
DataSet load_with(const std::filesystem::path &file) {
  const vtkNew<Reader> reader;
  reader->SetFileName(file.c_str());
  if constexpr (std::is_base_of_v<vtkDataReader, Reader>) {
    reader->ReadAllScalarsOn();
    reader->ReadAllVectorsOn();
    reader->ReadAllNormalsOn();
    reader->ReadAllFieldsOn();
  }
  if constexpr (std::is_same_v<Reader, vtkSTLReader>) {
    reader->ScalarTagsOn();
    reader->MergingOff();
  }
  reader->Update();
  return reader->GetOutput();
}

bool has_sound_cells(vtkPointSet *data) {
  if (auto *surface = vtkPolyData::SafeDownCast(data))
    return std::ranges::all_of(
        std::array{surface->GetVerts(), surface->GetLines(), surface->GetPolys(), surface->GetStrips()},
        &vtkCellArray::IsValid);
  auto *grid = vtkUnstructuredGrid::SafeDownCast(data);
  return grid->GetNumberOfCells() == 0 ||
         (grid->GetCellTypesArray() &&
          grid->GetCellTypesArray()->GetNumberOfValues() == grid->GetNumberOfCells() &&
          grid->GetCells()->IsValid());
}

DataSet load(const RawMesh &raw, std::string_view bytes) {
  const Complaints complaints;
  const std::string ending = ending_of(raw.file);
  const bool is_polygonal =
      lower_case(std::string(bytes.substr(0, 400))).find("dataset polydata") != bytes.npos;
  const auto load_file = ending == ".vtu"   ? load_with<vtkXMLUnstructuredGridReader>
                         : ending == ".vtp" ? load_with<vtkXMLPolyDataReader>
                         : ending == ".stl" ? load_with<vtkSTLReader>
                         : ending == ".obj" ? load_with<vtkOBJReader>
                         : is_polygonal     ? load_with<vtkPolyDataReader>
                                            : load_with<vtkUnstructuredGridReader>;
  DataSet data = load_file(raw.file);
  if (const std::string complaint = complaints.first(); !complaint.empty())
    throw raw.error(fmt::format(
        "is cut short, damaged or of another kind than its name says; save it again. VTK says: {}",
        complaint));
  if (data->CheckAttributes() != 0 || !has_sound_cells(data))
    throw raw.error("has arrays that do not fit its points or cells. Save the file again.");
  return data;
}

/// Adds the rows of one cell: one, or a strip's triangles.
void add_cell(int code, std::vector<Index> &points, vtkIdType cell, RawMesh &raw) {
  const auto n = std::ssize(points);
  if ((code == VTK_VOXEL && n == 8) || (code == VTK_PIXEL && n == 4)) {
    for (int i = 2; i < n; i += 4)
      std::swap(points[i], points[i + 1]);
    raw.add(kind_of(n == 8 ? 3 : 2, n), points);
  } else if (code == VTK_POLYGON) {
    raw.add_polygon(points);
  } else if (code == VTK_TRIANGLE_STRIP) {
    for (int i = 0; i + 2 < n; ++i)
      raw.add_polygon(std::array{points[i + i % 2], points[i + 1 - i % 2], points[i + 2]});
  } else if (code <= VTK_POLY_LINE || code == VTK_LAGRANGE_CURVE) {
    ++raw.n_rows;
  } else if (const ElementKind *kind = find_kind([&](const ElementKind &k) {
               return (k.vtk == code || k.vtk_lagrange == code) && k.n_points == n;
             })) {
    raw.add(*kind, points);
  } else {
    throw raw.error(fmt::format("cell {} is a {} of {} points. {}", cell,
                                vtkCellTypes::GetClassNameFromTypeId(code), n, supported_cells));
  }
}

/// Returns the cell that each row comes from.
std::vector<Index> copy_cells(vtkPointSet &data, RawMesh &raw) {
  const Complaints silenced;
  std::vector<Index> sources, points;
  const vtkNew<vtkIdList> ids;
  for (vtkIdType cell = 0; cell < data.GetNumberOfCells(); ++cell) {
    data.GetCellPoints(cell, ids);
    points.clear();
    for (const vtkIdType id : *ids)
      points.push_back(static_cast<Index>(std::clamp<vtkIdType>(id, -1, INT32_MAX)));
    add_cell(data.GetCellType(cell), points, cell, raw);
    sources.resize(raw.n_rows, static_cast<Index>(cell));
  }
  return sources;
}

Fields copy_fields(vtkFieldData &data, vtkIdType n_items) {
  Fields fields;
  for (int i = 0; i < data.GetNumberOfArrays(); ++i) {
    vtkDataArray *array = data.GetArray(i);
    if (!array || !array->GetName())
      continue;
    const int width = array->GetNumberOfComponents();
    MeshField &field = fields[printable(array->GetName())] = {width, std::vector<double>(n_items * width)};
    for (vtkIdType item = 0; item < n_items; ++item)
      array->GetTuple(item, &field.values[item * width]);
  }
  return fields;
}

/// Numbers the distinct names of the parts from 1, if there are several.
bool label_by_parts(Items &faces, const std::string &array, const std::vector<std::string> &names) {
  const auto parts = faces.fields.find(array);
  std::map<std::string, int> labels;
  for (Index i = 0; parts != faces.fields.end() && i < faces.size(); ++i) {
    const auto part = static_cast<std::size_t>(std::max(0.0, parts->second.values[i]));
    const bool is_named = part < names.size() && !names[part].empty();
    faces.labels[i] =
        labels.emplace(is_named ? names[part] : fmt::format("part {}", part + 1), labels.size() + 1)
            .first->second;
  }
  if (labels.size() < 2)
    std::ranges::fill(faces.labels, 0);
  else
    for (const auto &[name, label] : labels)
      faces.names[label] = name;
  return labels.size() > 1;
}

/// STL has solids, and OBJ has groups or materials.
void label_plain_surface(vtkPointSet &data, std::string_view bytes, RawMesh &raw) {
  Items &faces = raw.faces;
  if (faces.fields.contains("STLSolidLabeling")) {
    label_by_parts(faces, "STLSolidLabeling", part_names(bytes, "solid", "facet"));
  } else if (ending_of(raw.file) == ".obj" &&
             !label_by_parts(faces, "GroupIds", part_names(bytes, "g", "f"))) {
    std::vector<std::string> materials;
    if (auto *names = vtkStringArray::SafeDownCast(data.GetFieldData()->GetAbstractArray("MaterialNames")))
      for (vtkIdType i = 0; i < names->GetNumberOfValues(); ++i)
        materials.push_back(printable(names->GetValue(i)));
    // VTK loses the name of a material that starts at the first face.
    if (const auto used = part_names(bytes, "usemtl", "f"); !used.empty() && !used[0].empty())
      std::ranges::replace(materials, "NO_MATERIAL", used[0]);
    label_by_parts(faces, "MaterialIds", materials);
  }
}

} // namespace

RawMesh read_vtk(const std::filesystem::path &file) {
  RawMesh raw{file};
  raw.has_label_arrays = ending_of(file).starts_with(".vt");
  std::string bytes = bytes_of(file);
  check_headers(raw, bytes);
  if (raw.has_label_arrays)
    bytes = bytes.substr(0, 400);
  const DataSet data = load(raw, bytes);
  raw.points.resize(data->GetNumberOfPoints());
  for (Index i = 0; i < std::ssize(raw.points); ++i)
    data->GetPoint(i, raw.points[i].entries);
  const std::vector<Index> sources = copy_cells(*data, raw);
  raw.point_fields = copy_fields(*data->GetPointData(), data->GetNumberOfPoints());
  for (const auto &[name, field] : copy_fields(*data->GetCellData(), data->GetNumberOfCells()))
    raw.add_row_field(name, gathered(field, sources));
  if (!raw.has_label_arrays)
    label_plain_surface(*data, bytes, raw);
  return raw;
}

} // namespace heart_em
