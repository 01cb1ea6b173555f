#pragma once

#include "base/error.h"
#include "mesh_io/element_kind.h"
#include "mesh_io/mesh_file.h"

namespace heart_em {

using Fields = std::map<std::string, MeshField>;

/// Cells or faces of any kinds.
struct Items {
  std::vector<Index> points;
  std::vector<std::size_t> starts{0};
  std::vector<int> labels;
  std::vector<Index> rows; ///< The place of each among all elements of the file.
  Fields fields;
  std::map<int, std::string> names; ///< Of the labels.

  Index size() const { return static_cast<Index>(labels.size()); }
  std::span<const Index> operator[](Index i) const {
    return std::span(points).subspan(starts[i], starts[i + 1] - starts[i]);
  }
  void add(std::span<const Index> item, int label, Index row = 0);
  /// Where one of the two lacks a field of the other, it is NaN.
  void append(const Items &others);
};

/// What a reader found in a file, in the file's unit and not yet checked. A new format needs a function that
/// fills one, and a line in read_mesh.cc.
struct RawMesh {
  std::filesystem::path file;
  std::vector<Vec3> points;
  Fields point_fields;
  Items cells; ///< In VTK's order. Their number of points tells their kind.
  Items faces; ///< Polygons.
  Index n_rows = 0;
  bool has_label_arrays = false; ///< Whether the labels are still to be chosen from the fields.
  int first_number = 0;          ///< What the file calls its first point.
  std::vector<std::string> notes;

  /// The file's next element. Points and lines only count as a row.
  void add(const ElementKind &kind, std::span<const Index> item, int label = 0);
  void add_polygon(std::span<const Index> corners);
  /// Hands a field with a value for each row to the cells and the faces.
  void add_row_field(const std::string &name, const MeshField &field);
  /// Checks that the points are finite and that the elements have no others. Mends numbering from 1.
  void check_points();

  void note(const std::string &text);
  Error error(const std::string &message) const;
};

/// The values of these items, or `missing` for those that are negative.
MeshField gathered(const MeshField &field, std::span<const Index> items, double missing = 0);
void gather(Fields &fields, std::span<const Index> items);

/// A position in the file's unit, for a message.
std::string place_text(const Vec3 &position);

/// The ending of a file's name in lower case, with its dot.
std::string ending_of(const std::filesystem::path &file);
std::string lower_case(std::string text);
/// A name from a file as UTF-8 on one line.
std::string printable(std::string_view name);
/// The files of a folder, in the order of their names.
std::vector<std::filesystem::path> files_in(const std::filesystem::path &folder);

} // namespace heart_em
