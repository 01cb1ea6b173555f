#pragma once

#include "base/geometry.h"

#include <filesystem>
#include <span>
#include <string>
#include <vector>

// The files of the binary EnSight Gold format, with one part. Unlike a series of VTU files it stores the mesh
// once, and unlike XDMF every build of VTK reads it.
namespace heart_em::ensight {

/// How one of our cells is stored.
struct Shape {
  std::string name;
  /// The local points of each stored cell. There are several where the format lacks our element.
  std::vector<std::vector<int>> cells;

  static Shape with_points(int n_points);
};

struct Variable {
  std::string name;
  bool on_cells = false;
  int components = 1;

  bool operator==(const Variable &) const = default;
};

/// The index of a series, and the files that it names. A series has one mesh for each time it was started or
/// continued, since the numbering depends on the ranks.
struct Case {
  std::filesystem::path folder;
  std::string name;
  std::vector<Variable> constants, variables; ///< With a file for each mesh, and for each frame.
  std::vector<double> mesh_times, frame_times;

  std::filesystem::path index_file() const { return folder / (name + ".case"); }
  /// Without frames there is no index.
  void write_index() const;
  /// Does nothing if there is no index.
  void read_index();
  /// Deletes the data files that the index does not name.
  void remove_stale_files() const;

  /// `points` holds all x, then all y, then all z. `cells` holds the points of each cell, counted from 1.
  void write_mesh(const Shape &shape, std::span<const float> points, std::span<const Index> cells) const;
  /// `values` holds one component after the other, in the order of `component_order`.
  void write_values(const Variable &variable, std::size_t number, const Shape &shape,
                    std::span<const float> values) const;

  void members(auto &visit) { visit(mesh_times, frame_times); }
};

/// Which of VTK's components stands at each place of a file.
std::vector<int> component_order(int components);

} // namespace heart_em::ensight
