#pragma once

#include "io/ensight.h"
#include "mesh/mesh.h"
#include "parallel/communicator.h"

#include <optional>

namespace heart_em {

/// A view of a rank's values on the points or cells of its piece, item after item.
struct Field {
  enum Location { points, cells };

  std::string name; ///< Letters, digits and "_".
  Location location = points;
  /// 1; 3; 6 for a symmetric tensor (xx, yy, zz, xy, yz, xz); or 9 for a tensor by rows.
  int components = 1;
  std::span<const double> values;
};

/// The components of vectors or matrices as the values of a Field.
template <typename T>
std::span<const double> components_of(const std::vector<T> &items) {
  return {reinterpret_cast<const double *>(items.data()), items.size() * sizeof(T) / sizeof(double)};
}

/// Fields over time, for ParaView: `<folder>/<name>.case` is the index, valid after every frame, and the data
/// lie in `<folder>/<name>/`. The mesh is stored once. All methods are collective.
class FieldSeries {
public:
  /// `piece` holds this rank's cells, maybe none, and their points; its cell labels become the field "label".
  /// `constants` are fields that never change. With `keep_until`, an existing series is continued after its
  /// last frame at or before that time, on any number of ranks; otherwise it is replaced.
  FieldSeries(const Communicator &ranks, const std::filesystem::path &folder, const std::string &name,
              const Mesh &piece, const std::vector<Field> &constants = {},
              std::optional<double> keep_until = {});

  /// Every frame has the same fields, in the same order on all ranks. A frame that is not later than the last
  /// one is there already, and is skipped.
  void write(double time, const std::vector<Field> &fields);

private:
  void write_field(const Field &field, std::size_t number) const;

  Communicator ranks_;
  Index n_points_, n_cells_;
  ensight::Shape shape_;
  ensight::Case case_;
  std::size_t n_meshes_ = 1; ///< With ours, which enters the index with its first frame.
};

} // namespace heart_em
