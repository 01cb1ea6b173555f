#pragma once

#include "base/geometry.h"

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

namespace heart_em {

struct VtuField {
  std::string name;
  bool on_cells = false;
  int n_components = 1;
  std::vector<std::string> component_names; ///< Empty if the file gives none.
  std::vector<double> values;
};

/// An unstructured grid with cells of any type. Nothing here communicates.
class VtuFile {
public:
  /// A file that is missing, damaged or without points is an input_error.
  explicit VtuFile(std::filesystem::path path);
  ~VtuFile();

  const std::vector<Vec3> &points() const { return points_; }
  /// The points, or the mean of the points of each cell.
  std::vector<Vec3> sites(bool on_cells) const;
  /// For each site, whether it is a point that none of the cells uses. A cloud of points has none.
  std::vector<bool> unused(bool on_cells) const;
  /// The greatest among the cells; 0 for a cloud of points.
  int dimension() const;
  int points_per_cell() const;
  /// `points_per_cell` numbers for each cell, the last one repeated as needed. Points with the same
  /// coordinates get one number, as many programs write each cell with points of its own.
  std::vector<Index> welded_cells() const;

  /// A field on the points goes before one of the same name on the cells.
  VtuField field(const std::string &name) const;
  /// Writes the grid with all its fields and this one, which replaces a field of its name.
  void write_with(const VtuField &field, const std::filesystem::path &output);

private:
  void check_geometry() const;

  struct Grid;
  std::filesystem::path path_;
  std::unique_ptr<Grid> grid_;
  std::vector<Vec3> points_;
};

} // namespace heart_em
