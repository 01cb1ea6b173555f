#include "mesh_io/raw_mesh.h"

#include <algorithm>
#include <array>
#include <fmt/format.h>
#include <vtkCellData.h>
#include <vtkCellTypes.h>
#include <vtkDoubleArray.h>
#include <vtkIntArray.h>
#include <vtkLogger.h>
#include <vtkPointData.h>
#include <vtkStringOutputWindow.h>
#include <vtkUnstructuredGrid.h>
#include <vtkUnstructuredGridReader.h>
#include <vtkXMLUnstructuredGridReader.h>
#include <vtkXMLUnstructuredGridWriter.h>

namespace heart_em {
namespace {

struct CellType {
  int code, dimension, n_points;
};
constexpr std::array<CellType, 8> cell_types{{{VTK_TETRA, 3, 4},
                                              {VTK_QUADRATIC_TETRA, 3, 10},
                                              {VTK_HEXAHEDRON, 3, 8},
                                              {VTK_TRIQUADRATIC_HEXAHEDRON, 3, 27},
                                              {VTK_TRIANGLE, 2, 3},
                                              {VTK_QUADRATIC_TRIANGLE, 2, 6},
                                              {VTK_QUAD, 2, 4},
                                              {VTK_BIQUADRATIC_QUAD, 2, 9}}};
constexpr std::array points_and_lines{VTK_EMPTY_CELL, VTK_VERTEX,    VTK_POLY_VERTEX,
                                      VTK_LINE,       VTK_POLY_LINE, VTK_QUADRATIC_EDGE};
constexpr std::array customary_label_arrays{"label",    "labels",   "gmsh:physical", "CellEntityIds",
                                            "elemTag",  "Material", "MaterialIDs",   "ModelRegionID",
                                            "RegionId", "medit:ref"};

/// Keeps VTK's complaints off the terminal while it lives.
class Complaints {
public:
  Complaints() {
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    vtkOutputWindow::SetInstance(window_);
  }
  ~Complaints() { vtkOutputWindow::SetInstance(nullptr); }

  /// The first one, without the place in VTK's source and the object's address; empty if there is none.
  std::string first() const {
    std::string text = window_->GetOutput();
    text.erase(0, text.find('\n') + 1);
    text = text.substr(0, text.find('\n'));
    if (const auto start = text.find("): "); start != std::string::npos)
      text.erase(0, start + 3);
    std::erase_if(text, [](char c) { return c < ' ' || c > '~'; });
    return text.substr(0, 160);
  }

private:
  vtkNew<vtkStringOutputWindow> window_;
};

vtkSmartPointer<vtkUnstructuredGrid> load(const RawMesh &raw) {
  const Complaints complaints;
  vtkSmartPointer<vtkUnstructuredGrid> grid;
  if (std::tolower(raw.file.string().back()) == 'u') {
    const vtkNew<vtkXMLUnstructuredGridReader> reader;
    reader->SetFileName(raw.file.c_str());
    reader->Update();
    grid = reader->GetOutput();
  } else {
    const vtkNew<vtkUnstructuredGridReader> reader;
    reader->SetFileName(raw.file.c_str());
    if (reader->IsFilePolyData())
      throw raw.error("holds only a surface. Fill it with tetrahedra, and save it as an unstructured grid.");
    reader->ReadAllScalarsOn();
    reader->ReadAllVectorsOn();
    reader->ReadAllNormalsOn();
    reader->ReadAllFieldsOn();
    reader->Update();
    grid = reader->GetOutput();
  }
  if (const std::string complaint = complaints.first(); !complaint.empty())
    throw raw.error(
        fmt::format("is cut short, damaged or no unstructured grid; save it again. VTK says: {}", complaint));
  return grid;
}

/// NaN stands for no label.
bool holds_labels(vtkDataArray &array) {
  if (array.GetNumberOfComponents() != 1)
    return false;
  for (vtkIdType i = 0; i < array.GetNumberOfTuples(); ++i)
    if (const double x = array.GetComponent(i, 0);
        !std::isnan(x) && (x != std::round(x) || std::abs(x) > 2e9))
      return false;
  return true;
}

vtkDataArray *find_labels(vtkCellData &data, const std::string &name, const RawMesh &raw) {
  std::vector<std::string> names;
  for (int i = 0; i < data.GetNumberOfArrays(); ++i)
    if (vtkDataArray *array = data.GetArray(i); array && array->GetName() && holds_labels(*array))
      names.emplace_back(array->GetName());
  const auto is_candidate = [&](const std::string &word) { return std::ranges::count(names, word) > 0; };
  if (is_candidate(name))
    return data.GetArray(name.c_str());
  if (!name.empty())
    throw raw.error(fmt::format("has no cell array \"{}\" of whole numbers. {}", name,
                                names.empty() ? "It has none at all." : suggestion(name, names)));
  if (const auto *customary = std::ranges::find_if(customary_label_arrays, is_candidate);
      customary != customary_label_arrays.end())
    return data.GetArray(*customary);
  if (names.size() > 1)
    throw raw.error(fmt::format("the labels could be in any of the cell arrays {}. Name one as "
                                "mesh.label_array.",
                                fmt::join(names, ", ")));
  return names.empty() ? nullptr : data.GetArray(names[0].c_str());
}

/// Returns the places of the volume cells in the grid.
std::vector<Index> copy_cells(vtkUnstructuredGrid &grid, vtkDataArray *labels, RawMesh &raw) {
  std::vector<Index> places, points;
  for (Index i = 0; i < grid.GetNumberOfCells(); ++i) {
    const int code = grid.GetCellType(i);
    if (std::ranges::count(points_and_lines, code) > 0)
      continue;
    vtkIdType n_points = 0;
    const vtkIdType *ids = nullptr;
    grid.GetCellPoints(i, n_points, ids);
    const auto *type = std::ranges::find(cell_types, code, &CellType::code);
    if (type == cell_types.end() || type->n_points != n_points)
      throw raw.error(fmt::format("cell {} is a {} of {} points. {}", i,
                                  vtkCellTypes::GetClassNameFromTypeId(code), n_points, supported_cells));
    points.assign(ids, ids + n_points);
    const double value = labels ? labels->GetComponent(i, 0) : 0;
    const int label = std::isnan(value) ? 0 : static_cast<int>(value);
    if (type->dimension == 3) {
      raw.add_cell(points, label);
      places.push_back(i);
    } else {
      raw.add_face(points, label);
    }
  }
  return places;
}

std::map<std::string, MeshField> copy_fields(vtkFieldData &data, Index n_items, const auto &place_of,
                                             const vtkDataArray *except = nullptr) {
  std::map<std::string, MeshField> fields;
  for (int i = 0; i < data.GetNumberOfArrays(); ++i) {
    vtkDataArray *array = data.GetArray(i);
    if (!array || !array->GetName() || array == except)
      continue;
    const int width = array->GetNumberOfComponents();
    MeshField &field = fields[array->GetName()] = {width, std::vector<double>(std::size_t(n_items) * width)};
    for (Index item = 0; item < n_items; ++item)
      array->GetTuple(place_of(item), &field.values[std::size_t(item) * width]);
  }
  return fields;
}

void insert_cells(vtkUnstructuredGrid &grid, const Connectivity &items, int dimension) {
  std::vector<vtkIdType> ids;
  for (const CellType &type : cell_types)
    if (type.dimension == dimension && type.n_points == items.width)
      for (Index i = 0; i < items.size(); ++i) {
        ids.assign(items[i].begin(), items[i].end());
        grid.InsertNextCell(type.code, items.width, ids.data());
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

} // namespace

RawMesh read_vtk(const std::filesystem::path &file, const std::string &label_array) {
  RawMesh raw{file};
  const vtkSmartPointer<vtkUnstructuredGrid> grid = load(raw);
  if (const Complaints silenced;
      grid->CheckAttributes() != 0 || (grid->GetNumberOfCells() > 0 && !grid->GetCellTypesArray()))
    throw raw.error("has arrays that do not fit its points or cells. Save the file again.");
  std::vector<Vec3> &points = raw.content.mesh.points;
  points.resize(grid->GetNumberOfPoints());
  for (Index i = 0; i < std::ssize(points); ++i)
    grid->GetPoint(i, points[i].entries);

  vtkDataArray *labels = find_labels(*grid->GetCellData(), label_array, raw);
  if (labels && label_array.empty())
    raw.note(fmt::format("took the labels from the cell array \"{}\".", labels->GetName()));
  const std::vector<Index> places = copy_cells(*grid, labels, raw);
  raw.content.fields = {copy_fields(*grid->GetPointData(), points.size(), std::identity()),
                        copy_fields(
                            *grid->GetCellData(), places.size(), [&](Index i) { return places[i]; }, labels)};
  return raw;
}

void write_vtu(const std::filesystem::path &file, const Mesh &mesh, const MeshFields &fields,
               bool with_faces) {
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

  const Complaints silenced;
  const vtkNew<vtkXMLUnstructuredGridWriter> writer;
  writer->SetFileName(file.c_str());
  writer->SetInputData(grid);
  writer->SetDataModeToBinary();
  writer->SetHeaderTypeToUInt64();
  writer->SetCompressionLevel(1);
  if (writer->Write() == 0 || writer->GetErrorCode() != 0)
    throw run_error(fmt::format("{}: cannot be written. Check that its folder exists and has room, and that "
                                "you may write there.",
                                file.string()));
}

} // namespace heart_em
