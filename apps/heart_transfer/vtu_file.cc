#include "apps/heart_transfer/vtu_file.h"

#include "base/error.h"
#include "io/files.h"

#include <algorithm>
#include <fmt/format.h>
#include <numeric>
#include <span>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkGenericCell.h>
#include <vtkLogger.h>
#include <vtkPointData.h>
#include <vtkStringOutputWindow.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridReader.h>
#include <vtkXMLUnstructuredGridWriter.h>

namespace heart_em {

struct VtuFile::Grid {
  vtkSmartPointer<vtkUnstructuredGrid> vtk;

  Index n_cells() const { return static_cast<Index>(vtk->GetNumberOfCells()); }
  /// Valid until the next call.
  std::span<const vtkIdType> cell(Index i) const {
    vtkIdType count = 0;
    const vtkIdType *points = nullptr;
    vtk->GetCellPoints(i, count, points);
    return {points, static_cast<std::size_t>(count)};
  }
  vtkDataSetAttributes *fields(bool on_cells) const {
    return vtk->GetAttributes(on_cells ? vtkDataObject::CELL : vtkDataObject::POINT);
  }
  std::vector<std::string> field_names() const {
    std::vector<std::string> names;
    for (const bool on_cells : {false, true})
      for (int i = 0; i < fields(on_cells)->GetNumberOfArrays(); ++i)
        if (auto *array = fields(on_cells)->GetArray(i); array && array->GetName())
          names.emplace_back(array->GetName());
    return names;
  }
};

VtuFile::VtuFile(std::filesystem::path path) : path_(std::move(path)), grid_(std::make_unique<Grid>()) {
  if (const std::string why = why_missing(path_); !why.empty())
    throw input_error(why);
  vtkNew<vtkStringOutputWindow> complaints;
  vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
  vtkOutputWindow::SetInstance(complaints);
  vtkNew<vtkXMLUnstructuredGridReader> reader;
  reader->SetFileName(path_.c_str());
  const bool is_file = std::filesystem::is_regular_file(path_);
  if (is_file)
    reader->Update();
  if (!is_file || complaints->GetOutput().find("ERROR") != std::string::npos)
    throw input_error(
        fmt::format("{}: VTK cannot read this as an unstructured grid (.vtu). If it has another "
                    "format, convert it; if it is damaged or cut short, write it again.",
                    path_.string()));
  grid_->vtk = reader->GetOutput();
  points_.resize(grid_->vtk->GetNumberOfPoints());
  for (Index i = 0; i < std::ssize(points_); ++i)
    grid_->vtk->GetPoint(i, points_[i].entries);
  check_geometry();
}

VtuFile::~VtuFile() = default;

void VtuFile::check_geometry() const {
  const auto fault = [&](const std::string &cause) {
    return input_error(fmt::format("{}: {}. Repair the mesh, or write it again.", path_.string(), cause));
  };
  if (points_.empty())
    throw fault("there are no points");
  for (std::size_t i = 0; i < points_.size(); ++i)
    if (!std::isfinite(norm(points_[i])))
      throw fault(fmt::format("point {} has a coordinate that is not finite", i));
  for (Index i = 0; i < grid_->n_cells(); ++i) {
    if (grid_->cell(i).empty())
      throw fault(fmt::format("cell {} has no points", i));
    for (const vtkIdType point : grid_->cell(i))
      if (point < 0 || point >= std::ssize(points_))
        throw fault(fmt::format("cell {} uses point {}, but there are {} points", i, point, points_.size()));
  }
}

std::vector<Vec3> VtuFile::sites(bool on_cells) const {
  if (!on_cells)
    return points_;
  if (grid_->n_cells() == 0)
    throw input_error(
        fmt::format("{}: there are no cells to hold a cell field. Transfer a point field.", path_.string()));
  std::vector<Vec3> centres(grid_->n_cells());
  for (Index i = 0; i < grid_->n_cells(); ++i) {
    const auto cell = grid_->cell(i);
    for (const vtkIdType point : cell)
      centres[i] += points_[point] / static_cast<double>(cell.size());
  }
  return centres;
}

std::vector<bool> VtuFile::unused(bool on_cells) const {
  if (on_cells)
    return std::vector<bool>(grid_->n_cells());
  std::vector<bool> flags(points_.size(), dimension() > 0);
  for (Index i = 0; i < grid_->n_cells(); ++i)
    for (const vtkIdType point : grid_->cell(i))
      flags[point] = false;
  return flags;
}

int VtuFile::dimension() const {
  vtkNew<vtkGenericCell> cell;
  int dimension = 0;
  for (Index i = 0; i < grid_->n_cells() && dimension < 3; ++i) {
    cell->SetCellType(grid_->vtk->GetCellType(i));
    dimension = std::max(dimension, cell->GetCellDimension());
  }
  return dimension;
}

int VtuFile::points_per_cell() const {
  return grid_->n_cells() > 0 ? grid_->vtk->GetMaxCellSize() : 1;
}

std::vector<Index> VtuFile::welded_cells() const {
  std::vector<Index> order(points_.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](Index i) { return std::to_array(points_[i].entries); });
  std::vector<Index> welded(points_.size());
  for (std::size_t k = 0; k < order.size(); ++k)
    welded[order[k]] = k > 0 && points_[order[k]] == points_[order[k - 1]] ? welded[order[k - 1]] : order[k];

  const std::size_t width = points_per_cell();
  std::vector<Index> cells;
  for (Index i = 0; i < grid_->n_cells(); ++i) {
    const auto cell = grid_->cell(i);
    for (std::size_t k = 0; k < width; ++k)
      cells.push_back(welded[cell[std::min(k, cell.size() - 1)]]);
  }
  return cells;
}

VtuField VtuFile::field(const std::string &name) const {
  const bool on_cells = !grid_->fields(false)->GetArray(name.c_str());
  vtkDataArray *array = grid_->fields(on_cells)->GetArray(name.c_str());
  if (!array) {
    const std::vector<std::string> names = grid_->field_names();
    throw input_error(fmt::format("{}: there is no numeric field \"{}\". {}", path_.string(), name,
                                  names.empty() ? "The file has none; are --from and --to swapped?"
                                                : suggestion(name, names)));
  }
  VtuField field{name, on_cells, array->GetNumberOfComponents()};
  for (int k = 0; k < field.n_components && array->HasAComponentName(); ++k)
    field.component_names.emplace_back(array->GetComponentName(k) ? array->GetComponentName(k) : "");
  const std::vector<bool> is_unused = unused(on_cells);
  for (vtkIdType i = 0; i < array->GetNumberOfTuples(); ++i)
    for (int k = 0; k < field.n_components; ++k)
      if (!std::isfinite(field.values.emplace_back(array->GetComponent(i, k))) && !is_unused.at(i))
        throw input_error(
            fmt::format("{}: the field \"{}\" is {} at {} {}. Give it a finite value everywhere.",
                        path_.string(), name, field.values.back(), on_cells ? "cell" : "point", i));
  return field;
}

void VtuFile::write_with(const VtuField &field, const std::filesystem::path &output) {
  vtkNew<vtkDoubleArray> array;
  array->SetName(field.name.c_str());
  array->SetNumberOfComponents(field.n_components);
  array->SetNumberOfTuples(std::ssize(field.values) / field.n_components);
  std::ranges::copy(field.values, array->GetPointer(0));
  for (int k = 0; k < std::ssize(field.component_names); ++k)
    array->SetComponentName(k, field.component_names[k].c_str());
  grid_->fields(field.on_cells)->AddArray(array);

  vtkNew<vtkXMLUnstructuredGridWriter> writer;
  writer->SetInputData(grid_->vtk);
  writer->SetDataModeToBinary();
  writer->WriteToOutputStringOn();
  if (!writer->Write())
    throw run_error(fmt::format("{}: VTK could not encode the mesh.", output.string()));
  write_atomically(output, writer->GetOutputString());
}

} // namespace heart_em
